// The certificate authorities that may vouch for a database.
import { X509Certificate } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { rootCertificates } from "node:tls";
import { SetupError } from "../settings.ts";

const PEM_BODIES = /(?<=-----BEGIN (?:\w+ )?CERTIFICATE-----)[^-]+/g;
/** Debian's and Alpine's, Red Hat's, SUSE's, and that of macOS and the BSDs. */
const SYSTEM_BUNDLES = [
  "/etc/ssl/certs/ca-certificates.crt",
  "/etc/pki/tls/certs/ca-bundle.crt",
  "/etc/ssl/ca-bundle.pem",
  "/etc/ssl/cert.pem",
];

/** @param source the setting that names the file */
export function readNamedFile(source: string, file: string): Buffer {
  try {
    return readFileSync(/* turbopackIgnore: true */ file);
  } catch (error) {
    throw new SetupError(`Cannot read the file that ${source} names (${(error as NodeJS.ErrnoException).code}).`);
  }
}

/** Reads DER, or PEM however it was saved or pasted. Node would skip what it cannot read, and then blame the server. */
export function parseCertificates(source: string, bytes: Buffer): string[] {
  // UTF-16 puts a NUL beside each character, and one-line settings often spell their line breaks out.
  const text = bytes.toString("latin1").replace(/\0|\\[rn]/g, "");
  const certificates = text.match(PEM_BODIES)?.map((body) => Buffer.from(body, "base64")) ?? [bytes];
  try {
    return certificates.map((der) => new X509Certificate(der).toString());
  } catch {
    throw new SetupError(`${source} must give whole certificates, from -----BEGIN CERTIFICATE----- to its END line.`);
  }
}

/** The operating system's authorities, beside those that Node trusts anyway. */
export function systemCertificates(): (string | Buffer)[] {
  const { SSL_CERT_FILE, NODE_EXTRA_CA_CERTS } = process.env;
  const bundles = [SSL_CERT_FILE || SYSTEM_BUNDLES.find(existsSync), NODE_EXTRA_CA_CERTS];
  const present = bundles.filter((file): file is string => !!file && existsSync(/* turbopackIgnore: true */ file));
  return [...rootCertificates, ...present.map((file) => readNamedFile("sslrootcert=system", file))];
}
