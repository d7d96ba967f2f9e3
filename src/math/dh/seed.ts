import { shake256 } from "@noble/hashes/sha3.js";
import { bytesToHex, concatBytes, randomBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import { bitLength } from "../integers/bits.ts";
import { fromBytes, toBytes } from "../integers/bytes.ts";

export const MIN_SEEDED_BITS = 128;
/** The low bits that a seed leaves to the search. */
export const FREE_BITS = 64n;
export const SEED_PATTERN = /^[A-Za-z0-9._:@+-]{1,128}$/;
export const SEED_RULE = "A seed is 1 to 128 characters of A-Z a-z 0-9 . _ : @ + -";

/** The `bits`-bit number that a seed stands for. A seeded prime differs from it in the free bits alone. */
export function seedTarget(seed: string, bits: number): bigint {
  const size = Math.ceil(bits / 8);
  const message = concatBytes(
    utf8ToBytes("germain seed v1\0"),
    toBytes(BigInt(bits), { length: 4 }),
    utf8ToBytes(seed),
  );
  return (fromBytes(shake256(message, { dkLen: size })) >> BigInt(8 * size - bits)) | (1n << BigInt(bits - 1));
}

export function isSeededBy(prime: bigint, seed: string): boolean {
  const bits = bitLength(prime);
  return (
    bits >= MIN_SEEDED_BITS && SEED_PATTERN.test(seed) && prime >> FREE_BITS === seedTarget(seed, bits) >> FREE_BITS
  );
}

export function randomSeed(): string {
  return bytesToHex(randomBytes(16));
}
