// Turns a database's URL into pg's options. The TLS parameters are read here, because pg ignores some, misreads
// others, and has announced that it will weaken the rest.
import path from "node:path";
import { type ConnectionOptions, createSecureContext, type SecureContext } from "node:tls";
import pg from "pg";
import { SetupError } from "../settings.ts";
import { parseCertificates, readNamedFile, systemCertificates } from "./certificates.ts";
import { BoundClient } from "./channel-binding.ts";
import { CONNECT_TIMEOUT_MS } from "./constants.ts";

const FILE_PARAMETERS = ["sslrootcert", "sslcert", "sslkey"];
const TLS_PARAMETERS = [...FILE_PARAMETERS, "ssl", "sslmode", "sslnegotiation", "uselibpqcompat", "channel_binding"];
/** pg's older `ssl` parameter, as an `sslmode`. */
const SSL_AS_MODE: Record<string, string> = { 0: "disable", false: "disable", "no-verify": "no-verify" };

type TlsParameters = Partial<Record<string, string>>;
/** What is checked of the server's certificate: nothing, who issued it, or that and the host's name. */
type Protection = "no TLS" | "unchecked" | "issuer" | "full";

/** The rest keeps its spelling, since pg accepts passwords that a URL parser would change. */
function splitUrl(url: string): { rest: string; tls: TlsParameters } {
  const [base, query = ""] = url.split(/\?(.*)/s);
  const others = query.split("&").filter((pair) => !TLS_PARAMETERS.includes(pair.split("=")[0]!));
  const tls = [...new URLSearchParams(query)].filter(([name, value]) => TLS_PARAMETERS.includes(name) && value);
  return { rest: `${base}?${others.join("&")}`, tls: Object.fromEntries(tls) };
}

/** The same URL, for use from another working folder. */
export function withAbsolutePaths(url: string): string {
  const { rest, tls } = splitUrl(url);
  for (const name of FILE_PARAMETERS) {
    const file = tls[name];
    if (file && file !== "system") tls[name] = path.resolve(/* turbopackIgnore: true */ file);
  }
  return `${rest}&${new URLSearchParams(tls as Record<string, string>)}`;
}

/** Every mode that asks for TLS gets the full check, unless the URL says in so many words that it wants less. */
function protectionOf(tls: TlsParameters, hasAuthority: boolean): Protection {
  const mode = tls.sslmode ?? SSL_AS_MODE[tls.ssl ?? ""];
  if (mode === "disable") return "no TLS";
  if (mode === "no-verify") return "unchecked";
  if (tls.uselibpqcompat !== "true") return "full";
  if (mode === "prefer") return "unchecked";
  if (mode === "require") return hasAuthority ? "issuer" : "unchecked";
  if (mode !== "verify-ca") return "full";
  if (!hasAuthority) throw new SetupError("sslmode=verify-ca needs a CA. Set GERMAIN_DATABASE_CA or sslrootcert.");
  return "issuer";
}

/** Undefined leaves Node's own. */
function authorities({ sslrootcert }: TlsParameters, pasted: string | undefined): ConnectionOptions["ca"] {
  if (sslrootcert === "system") return systemCertificates();
  if (sslrootcert) return parseCertificates("sslrootcert", readNamedFile("sslrootcert", sslrootcert));
  return pasted && parseCertificates("GERMAIN_DATABASE_CA", Buffer.from(pasted));
}

/** It is made once, since parsing a system's authorities takes longer than connecting. */
function secureContext(tls: TlsParameters, pasted: string | undefined): SecureContext {
  const options = {
    ca: authorities(tls, pasted),
    cert: tls.sslcert && readNamedFile("sslcert", tls.sslcert),
    key: tls.sslkey && readNamedFile("sslkey", tls.sslkey),
  };
  try {
    return createSecureContext(options);
  } catch {
    throw new SetupError("sslcert and sslkey must name a certificate and its unencrypted key, both in PEM.");
  }
}

function sslOptions(tls: TlsParameters): pg.ClientConfig["ssl"] {
  const pasted = process.env.GERMAIN_DATABASE_CA?.trim() || undefined;
  const bound = tls.channel_binding === "require";
  const asked = [pasted, tls.ssl, tls.sslmode, ...FILE_PARAMETERS.map((name) => tls[name])].some(Boolean);
  // pg then follows PGSSLMODE.
  if (!asked && !bound && tls.sslnegotiation !== "direct") return undefined;

  const protection = protectionOf(tls, Boolean(tls.sslrootcert ?? pasted));
  if (tls.sslrootcert === "system" && protection !== "full")
    throw new SetupError("sslrootcert=system needs sslmode=verify-full, since anyone can get a public certificate.");
  if (protection === "no TLS") {
    if (bound) throw new SetupError("channel_binding=require needs TLS, which the database's URL turns off.");
    return false;
  }
  return {
    secureContext: secureContext(tls, pasted),
    rejectUnauthorized: protection !== "unchecked",
    ...(protection === "issuer" && { checkServerIdentity: () => undefined }),
  };
}

/** For a pool, or for one connection of the class `Client`. */
export function connectionOptions(url: string): pg.ClientConfig & { Client: typeof pg.Client } {
  const { rest, tls } = splitUrl(url);
  const binding = tls.channel_binding ?? "disable";
  if (!["require", "prefer", "disable"].includes(binding))
    throw new SetupError("channel_binding must be require, prefer or disable.");
  return {
    Client: binding === "require" ? BoundClient : pg.Client,
    connectionString: rest,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    ssl: sslOptions(tls),
    sslnegotiation: tls.sslnegotiation as pg.ClientConfig["sslnegotiation"],
    enableChannelBinding: binding !== "disable",
  };
}
