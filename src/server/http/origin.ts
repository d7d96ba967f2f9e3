import { readPublicUrl } from "../settings.ts";

/**
 * The registry's address, with no slash at its end. Without GERMAIN_PUBLIC_URL it comes from the request's headers,
 * which anyone can forge: show it to that visitor alone, and let no shared cache keep it.
 */
export function publicOrigin(header: (name: string) => string | null | undefined): string {
  const first = (name: string): string | undefined => header(name)?.split(",")[0]?.trim();
  const scheme = first("x-forwarded-proto") === "https" ? "https" : "http";
  const origin = readPublicUrl() ?? `${scheme}://${first("x-forwarded-host") ?? first("host")}`;
  return URL.canParse(origin) ? new URL(origin).origin : "http://localhost";
}
