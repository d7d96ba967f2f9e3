import { utf8ToBytes } from "@noble/hashes/utils.js";
import { bitLength, transitions } from "../math/integers/bits.ts";
import { der, derInteger, SEQUENCE } from "../math/integers/der.ts";
import { DEFAULT_ROUNDS } from "../math/primality/safe-prime.ts";
import { SEED_PATTERN, SEED_RULE } from "../protocol/seed.ts";

export const FORMATS = ["dec", "hex", "pem", "der", "moduli", "json"] as const;
export type Format = (typeof FORMATS)[number];

export interface WrittenPrime {
  /** A safe prime. */
  prime: bigint;
  seed?: string | null;
  /** The time on a moduli line, in unix seconds. The default is now. */
  claimed?: number;
}

/**
 * The smallest generator of the subgroup of order q, so that a public key does not reveal its exponent's lowest bit.
 * That subgroup is the squares. By quadratic reciprocity 2 is one when p mod 8 = 7, and 3 is one for every safe p > 7.
 */
export function generatorOf(prime: bigint): bigint {
  if (prime === 5n) return 4n;
  return prime % 8n === 7n ? 2n : 3n;
}

/** PKCS#3: SEQUENCE { p, g }. */
function pkcs3(prime: bigint): Uint8Array {
  return der(SEQUENCE, derInteger(prime), derInteger(generatorOf(prime)));
}

function pem(prime: bigint): string {
  const base64 = btoa(Array.from(pkcs3(prime), (byte) => String.fromCharCode(byte)).join(""));
  return `-----BEGIN DH PARAMETERS-----\n${base64.replace(/.{1,64}/g, "$&\n")}-----END DH PARAMETERS-----`;
}

/** As in moduli(5): type 2 is "safe", tests 6 is "sieve and Miller–Rabin", and the trials are those of verification. */
function moduliLine(prime: bigint, time: number): string {
  const stamp = new Date(1000 * time).toISOString().slice(0, 19).replace(/\D/g, "");
  return `${stamp} 2 6 ${1 + DEFAULT_ROUNDS} ${bitLength(prime) - 1} ${generatorOf(prime)} ${prime.toString(16).toUpperCase()}`;
}

/** One prime. Text formats end in a newline, so they can be joined. `pem`, `moduli` and `json` carry the seed. */
export function writePrime(
  format: Format,
  { prime, seed = null, claimed = Date.now() / 1000 }: WrittenPrime,
): Uint8Array {
  if (seed !== null && !SEED_PATTERN.test(seed)) throw new RangeError(SEED_RULE);
  const seedLine = seed === null ? "" : `# seed: ${seed}\n`;
  const line = (text: string): Uint8Array => utf8ToBytes(`${text}\n`);
  switch (format) {
    case "dec":
      return line(prime.toString());
    case "hex":
      return line(`0x${prime.toString(16)}`);
    case "pem":
      return line(seedLine + pem(prime));
    case "der":
      return pkcs3(prime);
    case "moduli":
      return line(seedLine + moduliLine(prime, claimed));
    case "json":
      return line(
        JSON.stringify({
          prime: prime.toString(),
          bits: bitLength(prime),
          trans: transitions(prime),
          generator: Number(generatorOf(prime)),
          seed,
        }),
      );
  }
}
