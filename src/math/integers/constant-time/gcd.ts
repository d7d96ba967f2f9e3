import { checkDivisor } from "./arithmetic.ts";
import { aligned, countTrailingZeros, lsb, or, shiftLeft, shiftRight } from "./bits.ts";
import {
  addTo,
  division,
  fromLimbs,
  halve,
  LIMB_BITS,
  type Limbs,
  product,
  subtractFrom,
  swapIf,
  toLimbs,
  withLength,
} from "./limbs.ts";

/**
 * The binary algorithm, for x and an odd n of one length: their gcd, and the inverse of x modulo n if the gcd is 1.
 * It keeps b odd, a ≡ u x and b ≡ v x (mod n). Each turn takes a bit from a or b, so a is 0 by the last.
 */
function binaryGcd(x: Limbs, n: Limbs): { divisor: Limbs; inverse: Limbs } {
  const [a, b] = [x.slice(), n.slice()];
  const [u, v] = [withLength([1], n.length), withLength([0], n.length)];
  for (let turn = 0; turn < 2 * LIMB_BITS * n.length; turn++) {
    const odd = -(a[0]! & 1);
    const smaller = subtractFrom(a.slice(), b);
    swapIf(odd & smaller, a, b);
    swapIf(odd & smaller, u, v);
    subtractFrom(a, b, odd);
    addTo(u, n, subtractFrom(u, v, odd));
    halve(a);
    halve(u, addTo(u, n, -(u[0]! & 1)));
  }
  return { divisor: b, inverse: v };
}

/** As wide as the longer. */
export function gcd(a: Uint8Array, b: Uint8Array): Uint8Array {
  const [left, right] = aligned(a, b);
  const twos = countTrailingZeros(or(left, right));
  const [x, n] = [toLimbs(shiftRight(left, twos)), toLimbs(shiftRight(right, twos))];
  // One of them is odd now, unless both are 0.
  swapIf(-(x[0]! & 1), x, n);
  return shiftLeft(fromLimbs(binaryGcd(x, n).divisor, left.length), twos);
}

/**
 * As wide as the modulus m, which may be even. Then the roles are swapped: with y the inverse of m modulo a, the
 * answer is (1 + m (a − y)) / a. Both ways are worked out, so the time does not tell which applied.
 */
export function modInverse(a: Uint8Array, modulus: Uint8Array): Uint8Array {
  checkDivisor(modulus);
  const [left, right] = aligned(a, modulus);
  const [value, m] = [toLimbs(left), toLimbs(right)];
  const even = lsb(modulus) - 1;
  const [x, n] = [value.slice(), m.slice()];
  swapIf(even, x, n);
  const { divisor, inverse } = binaryGcd(x, n);

  divisor[0]! ^= 1;
  const bothEven = ~n[0]! & 1;
  if (divisor.reduce((all, limb) => all | limb, bothEven) !== 0)
    throw new RangeError("There is no inverse: the number and the modulus share a factor.");

  const complement = value.slice();
  subtractFrom(complement, inverse);
  const numerator = product(m, complement);
  addTo(numerator, withLength([1], numerator.length));
  swapIf(even, inverse, division(division(numerator, value).quotient, m).remainder);
  return fromLimbs(inverse, modulus.length);
}
