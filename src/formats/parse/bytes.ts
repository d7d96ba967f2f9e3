import { screenSafePrime } from "../../math/primality/safe-prime.ts";

/** Fewer bytes than this could be a list of small numbers. */
export const MIN_LISTED_BYTES = 12;

/** The bytes that a list spells, unless it is rather a list of primes. Java's bytes may be negative. */
export function fromByteList(items: readonly string[]): Uint8Array | undefined {
  if (items.length < MIN_LISTED_BYTES || !items.every((item) => /^-?(\d{1,3}|0x[0-9a-f]{1,2})$/i.test(item)))
    return undefined;
  const values = items.map((item) => (item.startsWith("-") ? -Number(item.slice(1)) : Number(item)));
  if (values.some((value) => value < -128 || value > 255)) return undefined;
  return values.every((value) => screenSafePrime(BigInt(value)).safe) ? undefined : Uint8Array.from(values);
}
