// Unsigned arithmetic on big-endian bytes. A result's width depends on the operands' widths alone.
import { abytes } from "@noble/ciphers/utils.js";
import { aligned, isNonzero } from "./bits.ts";
import {
  addTo,
  bitAt,
  division,
  fromLimbs,
  type Limbs,
  product,
  subtractFrom,
  subtractIfFits,
  swapIf,
  toLimbs,
  withLength,
} from "./limbs.ts";

export function checkDivisor(divisor: Uint8Array): void {
  if (!isNonzero(divisor)) throw new RangeError("Division by zero.");
}

function wrapping(a: Uint8Array, b: Uint8Array, apply: (target: Limbs, operand: Limbs) => unknown): Uint8Array {
  const [left, right] = aligned(a, b);
  const result = toLimbs(left);
  apply(result, toLimbs(right));
  return fromLimbs(result, left.length);
}

/** Wraps, at the width of the longer. */
export function add(a: Uint8Array, b: Uint8Array): Uint8Array {
  return wrapping(a, b, addTo);
}

/** Wraps, at the width of the longer. */
export function subtract(a: Uint8Array, b: Uint8Array): Uint8Array {
  return wrapping(a, b, subtractFrom);
}

/** The whole product, as wide as both together. */
export function multiply(a: Uint8Array, b: Uint8Array): Uint8Array {
  return fromLimbs(product(toLimbs(abytes(a)), toLimbs(abytes(b))), a.length + b.length);
}

/** Rounded down, and as wide as a. */
export function divide(a: Uint8Array, b: Uint8Array): Uint8Array {
  checkDivisor(b);
  return fromLimbs(division(toLimbs(abytes(a)), toLimbs(b)).quotient, a.length);
}

/** As wide as b. */
export function modulo(a: Uint8Array, b: Uint8Array): Uint8Array {
  checkDivisor(b);
  return fromLimbs(division(toLimbs(abytes(a)), toLimbs(b)).remainder, b.length);
}

/** Squares and multiplies for every bit of the exponent's width, and keeps the product where the bit is set. */
function power(base: Limbs, exponent: Uint8Array, one: Limbs, times: (a: Limbs, b: Limbs) => Limbs): Limbs {
  const bits = toLimbs(abytes(exponent));
  let result = one;
  for (let index = 8 * exponent.length - 1; index >= 0; index--) {
    result = times(result, result);
    swapIf(-bitAt(bits, index), result, times(result, base));
  }
  return result;
}

/** Wraps, at the width of the base. */
export function pow(base: Uint8Array, exponent: Uint8Array): Uint8Array {
  const limbs = toLimbs(abytes(base));
  const result = power(limbs, exponent, withLength([1], limbs.length), (a, b) => product(a, b, limbs.length));
  return fromLimbs(result, base.length);
}

/**
 * Barrett's reduction, for x < S = 2^(15 × 2k) and a modulus n of k limbs. With r = floor(S / n), the estimate
 * floor(x r / S) is the quotient or one less. Unlike Montgomery's, it treats odd and even moduli alike.
 */
function reducerFor(modulus: Limbs): (x: Limbs) => Limbs {
  const k = modulus.length;
  const scale = new Uint16Array(2 * k + 1);
  scale[2 * k] = 1;
  const reciprocal = division(scale, modulus).quotient;
  const widened = withLength(modulus, k + 1);
  return (x) => {
    // What is left is under 2n, so k + 1 limbs decide it.
    const estimate = product(x, reciprocal, 3 * k + 1).subarray(2 * k);
    const rest = x.slice(0, k + 1);
    subtractFrom(rest, product(estimate, modulus, k + 1));
    subtractIfFits(rest, widened);
    return rest.subarray(0, k);
  };
}

/** As wide as the modulus, which may be even. */
export function modPow(base: Uint8Array, exponent: Uint8Array, modulus: Uint8Array): Uint8Array {
  checkDivisor(modulus);
  const n = toLimbs(modulus);
  const reduce = reducerFor(n);
  const one = reduce(withLength([1], 2 * n.length));
  const residue = division(toLimbs(abytes(base)), n).remainder;
  return fromLimbs(
    power(residue, exponent, one, (a, b) => reduce(product(a, b))),
    modulus.length,
  );
}
