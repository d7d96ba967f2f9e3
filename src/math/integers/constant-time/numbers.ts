// The same care for integers held in a `number`, by way of their eight bytes in two's complement.
import { divide, modulo } from "./arithmetic.ts";
import { constantTimeCompare, constantTimeSelect } from "./compare.ts";

const HALF = 0x1_0000_0000;

function toWord(n: number): Uint8Array {
  if (!Number.isSafeInteger(n)) throw new RangeError("Each operand must be a safe integer.");
  const word = new DataView(new ArrayBuffer(8));
  word.setInt32(0, Math.floor(n / HALF));
  word.setUint32(4, n);
  return new Uint8Array(word.buffer);
}

function toUnsignedWord(n: number): Uint8Array {
  if (n < 0) throw new RangeError("Neither operand may be negative.");
  return toWord(n);
}

function fromWord(bytes: Uint8Array): number {
  const word = new DataView(bytes.buffer);
  return word.getInt32(0) * HALF + word.getUint32(4);
}

/** −1, 0 or 1, as a is below, equal to or above b. */
export function compareIntegers(a: number, b: number): number {
  const [left, right] = [toWord(a), toWord(b)];
  // With the sign bits flipped, signed order is unsigned order.
  left[0]! ^= 0x80;
  right[0]! ^= 0x80;
  return constantTimeCompare(left, right);
}

/** a if `condition` holds, or else b. */
export function selectInteger(condition: boolean | 0 | 1, a: number, b: number): number {
  return fromWord(constantTimeSelect(condition, toWord(a), toWord(b)));
}

export function divideIntegers(a: number, b: number): number {
  return fromWord(divide(toUnsignedWord(a), toUnsignedWord(b)));
}

export function moduloIntegers(a: number, b: number): number {
  return fromWord(modulo(toUnsignedWord(a), toUnsignedWord(b)));
}
