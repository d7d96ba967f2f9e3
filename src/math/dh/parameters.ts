// Diffie–Hellman parameters, as OpenSSL writes them.
import { der, derInteger, SEQUENCE } from "../integers/der.ts";

export interface Group {
  /** A safe prime. */
  prime: bigint;
  seed?: string | null;
  /** The default is {@link generatorOf} the prime. */
  generator?: bigint;
}

/**
 * The smallest generator of the subgroup of order q, so that a public key does not reveal its exponent's lowest bit.
 * That subgroup is the squares. By quadratic reciprocity 2 is one when p mod 8 = 7, and 3 is one for every safe p > 7.
 */
export function generatorOf(prime: bigint): bigint {
  // Modulo 5 that subgroup is 1 and p − 1, which no program takes as a generator.
  return prime % 8n === 7n || prime === 5n ? 2n : 3n;
}

/** PKCS#3: SEQUENCE { p, g }. */
export function dhDer({ prime, generator = generatorOf(prime) }: Group): Uint8Array {
  return der(SEQUENCE, derInteger(prime), derInteger(generator));
}

export function pemBlock(label: string, contents: Uint8Array): string {
  const base64 = btoa(Array.from(contents, (byte) => String.fromCharCode(byte)).join(""));
  return `-----BEGIN ${label}-----\n${base64.replace(/.{1,64}/g, "$&\n")}-----END ${label}-----\n`;
}

/** The line that goes directly above a prime, or nothing if it has no seed. */
export function seedLine(seed: string | null = null): string {
  return seed === null ? "" : `# seed: ${seed}\n`;
}

export function dhPem(group: Group): string {
  return seedLine(group.seed) + pemBlock("DH PARAMETERS", dhDer(group));
}
