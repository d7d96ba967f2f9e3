import ipaddr from "ipaddr.js";

/**
 * Whose budget a request draws on: an IPv4 address, or an IPv6 /64, since one subscriber has a whole /64.
 * Each trusted proxy appends its peer to X-Forwarded-For, so only that many entries from the right can be believed.
 */
export function clientOf(peer: string | undefined, forwardedFor: string | undefined, trustedProxies: number): string {
  const hops = trustedProxies > 0 && forwardedFor ? forwardedFor.split(",").slice(-trustedProxies) : [];
  // Some proxies add the port.
  const forwarded = hops[0]?.trim().replace(/^\[(.*)\](:\d+)?$|^([\d.]+):\d+$/, "$1$3");
  const text = [forwarded, peer].find((candidate) => candidate && ipaddr.isValid(candidate));
  if (!text) return "unknown";
  const address = ipaddr.process(text);
  return address instanceof ipaddr.IPv6
    ? `${new ipaddr.IPv6([...address.parts.slice(0, 4), 0, 0, 0, 0]).toString()}/64`
    : address.toString();
}
