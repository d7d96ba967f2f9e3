// Widths, bitwise operations and shifts, on big-endian bytes.
import { abytes } from "@noble/ciphers/utils.js";
import { constantTimeSelect } from "./compare.ts";

export interface SignOptions {
  /** Read the top bit as a sign, and extend it. */
  signed?: boolean;
}

function checkCount(count: number, name: string): void {
  if (!Number.isSafeInteger(count) || count < 0)
    throw new RangeError(`The ${name} must be a whole number from 0, not ${count}.`);
}

/** 1 for a zero byte, or else 0. */
function isZeroByte(byte: number): number {
  return ((byte - 1) >> 8) & 1;
}

export function isNonzero(a: Uint8Array): boolean {
  return abytes(a).reduce((all, byte) => all | byte, 0) !== 0;
}

/** The lowest bit. */
export function lsb(a: Uint8Array): number {
  return (abytes(a).at(-1) ?? 0) & 1;
}

/** The top bit of the first byte. */
export function msb(a: Uint8Array): number {
  return (abytes(a)[0] ?? 0) >> 7;
}

function fillOf(a: Uint8Array, { signed = false }: SignOptions): number {
  return -(msb(a) & Number(signed)) & 0xff;
}

/** The number in `width` bytes: extended or cut on the left. */
export function normalize(a: Uint8Array, width: number, options: SignOptions = {}): Uint8Array {
  checkCount(width, "width");
  const result = new Uint8Array(width).fill(fillOf(a, options));
  const kept = Math.min(width, a.length);
  result.set(a.subarray(a.length - kept), width - kept);
  return result;
}

/** The string in `length` bytes: cut, or filled with zeros, on the right. */
export function resize(a: Uint8Array, length: number): Uint8Array {
  checkCount(length, "length");
  const result = new Uint8Array(length);
  result.set(abytes(a).subarray(0, length));
  return result;
}

/** Both numbers, at the width of the longer. */
export function aligned(a: Uint8Array, b: Uint8Array): [Uint8Array, Uint8Array] {
  const width = Math.max(abytes(a).length, abytes(b).length);
  return [normalize(a, width), normalize(b, width)];
}

function bytewise(a: Uint8Array, b: Uint8Array, combine: (x: number, y: number) => number): Uint8Array {
  const [left, right] = aligned(a, b);
  return left.map((byte, i) => combine(byte, right[i]!));
}

export function and(a: Uint8Array, b: Uint8Array): Uint8Array {
  return bytewise(a, b, (x, y) => x & y);
}

export function or(a: Uint8Array, b: Uint8Array): Uint8Array {
  return bytewise(a, b, (x, y) => x | y);
}

export function xor(a: Uint8Array, b: Uint8Array): Uint8Array {
  return bytewise(a, b, (x, y) => x ^ y);
}

/** Moves the bits left by a public distance, or right by a negative one. */
function moved(a: Uint8Array, distance: number, fill: number): Uint8Array {
  const bytes = Math.floor(distance / 8);
  const bits = distance - 8 * bytes;
  return Uint8Array.from(a, (_, i) => ((a[i + bytes] ?? fill) << bits) | ((a[i + bytes + 1] ?? fill) >> (8 - bits)));
}

/** Shifts by every power of two, and keeps the results that the count's bits ask for, so the count may be secret. */
function shifted(a: Uint8Array, count: number | bigint, direction: 1 | -1, fill: number): Uint8Array {
  const places = typeof count === "bigint" ? Number(count) : count;
  checkCount(places, "count");
  const width = 8 * abytes(a).length;
  const distance = Math.min(places, width);
  let result: Uint8Array = Uint8Array.from(a);
  for (let step = 1; step <= width; step *= 2) {
    const wanted = (Math.floor(distance / step) & 1) as 0 | 1;
    result = constantTimeSelect(wanted, moved(result, direction * step, fill), result);
  }
  return result;
}

export function shiftLeft(a: Uint8Array, count: number | bigint): Uint8Array {
  return shifted(a, count, 1, 0);
}

export function shiftRight(a: Uint8Array, count: number | bigint, options: SignOptions = {}): Uint8Array {
  return shifted(a, count, -1, fillOf(a, options));
}

/** The zero bits below the lowest one. For zero, all of its bits. */
export function countTrailingZeros(a: Uint8Array): number {
  let count = 0;
  let allZero = 1;
  for (let i = abytes(a).length - 1; i >= 0; i--) {
    for (let bit = 0; bit < 8; bit++) {
      allZero &= ~(a[i]! >> bit);
      count += allZero;
    }
  }
  return count;
}

/** Without its leading zero bytes. The result's length tells how many there were. */
export function trimZerosLeft(a: Uint8Array): Uint8Array {
  let count = 0;
  let allZero = 1;
  for (const byte of abytes(a)) {
    allZero &= isZeroByte(byte);
    count += allZero;
  }
  return normalize(a, a.length - count);
}

/** Without its trailing zero bytes. The result's length tells how many there were. */
export function trimZerosRight(a: Uint8Array): Uint8Array {
  return resize(a, a.length - Math.floor(countTrailingZeros(a) / 8));
}
