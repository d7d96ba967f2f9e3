import { bitLength } from "./bits.ts";

/** A bigint, or a number that holds an integer. */
export type Integer = bigint | number;

export function abs(a: bigint): bigint;
export function abs(a: Integer): Integer;
export function abs(a: Integer): Integer {
  return a >= 0 ? a : -a;
}

export function max(a: bigint, b: bigint): bigint;
export function max(a: Integer, b: Integer): Integer;
export function max(a: Integer, b: Integer): Integer {
  return a >= b ? a : b;
}

export function min(a: bigint, b: bigint): bigint;
export function min(a: Integer, b: Integer): Integer;
export function min(a: Integer, b: Integer): Integer {
  return a >= b ? b : a;
}

/** The greatest common divisor, never negative. gcd(0, 0) is 0. */
export function gcd(a: Integer, b: Integer): bigint {
  let [x, y] = [abs(BigInt(a)), abs(BigInt(b))];
  while (y !== 0n) [x, y] = [y, x % y];
  return x;
}

/** The least common multiple, never negative. */
export function lcm(a: Integer, b: Integer): bigint {
  const divisor = gcd(a, b);
  return divisor === 0n ? 0n : abs((BigInt(a) / divisor) * BigInt(b));
}

export interface Egcd {
  g: bigint;
  x: bigint;
  y: bigint;
}

/** The extended Euclidean algorithm: ax + by = g = gcd(a, b), for positive a and b. */
export function eGcd(a: Integer, b: Integer): Egcd {
  const [first, second] = [BigInt(a), BigInt(b)];
  if (first <= 0n || second <= 0n) throw new RangeError("a and b MUST be > 0");
  // Each remainder is congruent to first × its coefficient, modulo second.
  let [g, x, remainder, coefficient] = [second, 0n, first, 1n];
  while (remainder !== 0n) {
    const quotient = g / remainder;
    [g, x, remainder, coefficient] = [remainder, coefficient, g - quotient * remainder, x - quotient * coefficient];
  }
  return { g, x, y: (g - first * x) / second };
}

/** floor(√n), by Newton's method from above. */
export function isqrt(n: Integer): bigint {
  const square = BigInt(n);
  if (square < 0n) throw new RangeError("A negative number has no square root.");
  if (square === 0n) return 0n;
  let root = 1n << BigInt(Math.ceil(bitLength(square) / 2));
  for (;;) {
    const next = (root + square / root) >> 1n;
    if (next >= root) return root;
    root = next;
  }
}

/** n as a number. Throws a RangeError past ±(2^53 − 1), where numbers stop being exact. */
export function toSafeNumber(n: bigint): number {
  const number = Number(n);
  if (!Number.isSafeInteger(number))
    throw new RangeError("The value is outside ±(2^53 - 1), so a number cannot hold it safely.");
  return number;
}

/** Like `BigInt(n)`, but it refuses a number that may already have been rounded. */
export function toExactBigInt(n: Integer): bigint {
  if (typeof n === "number" && !Number.isSafeInteger(n))
    throw new RangeError(`${n} is not a safe integer: pass a bigint.`);
  return BigInt(n);
}
