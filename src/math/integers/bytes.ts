import { bytesToHex, hexToBytes } from "@noble/hashes/utils.js";
import { bitLength } from "./bits.ts";

export interface ByteOptions {
  /** Two's complement. The default is unsigned. */
  signed?: boolean;
  /** The default is big-endian. */
  littleEndian?: boolean;
}

export interface ToBytesOptions extends ByteOptions {
  /** A fixed width in bytes. The default is the least that holds the number, and at least 1. */
  length?: number;
}

/** Throws a RangeError rather than lose a bit or a sign. */
export function toBytes(n: bigint, { length, signed = false, littleEndian = false }: ToBytesOptions = {}): Uint8Array {
  if (n < 0n && !signed) throw new RangeError("A negative number has no unsigned bytes: ask for signed ones.");
  const needed = Math.ceil((bitLength(n < 0n ? ~n : n) + (signed ? 1 : 0)) / 8);
  const width = length ?? needed;
  if (!Number.isSafeInteger(width) || width < 1)
    throw new RangeError(`The length must be a whole number of bytes, 1 or more, not ${width}.`);
  if (width < needed) throw new RangeError(`The number needs ${needed} bytes, and does not fit in ${width}.`);
  const bytes = hexToBytes(
    BigInt.asUintN(8 * width, n)
      .toString(16)
      .padStart(2 * width, "0"),
  );
  return littleEndian ? bytes.reverse() : bytes;
}

/** No bytes at all are 0. */
export function fromBytes(bytes: Uint8Array, { signed = false, littleEndian = false }: ByteOptions = {}): bigint {
  // Not `slice`, which on a Buffer would reverse the caller's bytes.
  const n = BigInt(`0x0${bytesToHex(littleEndian ? Uint8Array.from(bytes).reverse() : bytes)}`);
  return signed ? BigInt.asIntN(8 * bytes.length, n) : n;
}

/** The sign in the lowest bit and |n| above it, little-endian. It is not zigzag coding: −1 is 3. */
export function toSignBitBytes(n: bigint, { length }: Pick<ToBytesOptions, "length"> = {}): Uint8Array {
  return toBytes(n < 0n ? (-n << 1n) | 1n : n << 1n, { length, littleEndian: true });
}

export function fromSignBitBytes(bytes: Uint8Array): bigint {
  const packed = fromBytes(bytes, { littleEndian: true });
  return packed & 1n ? -(packed >> 1n) : packed >> 1n;
}
