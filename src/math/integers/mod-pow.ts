import type { Integer } from "./basics.ts";
import { modInv, toZn } from "./modular.ts";
import { opensslModPow } from "../kernels/openssl.ts";

/**
 * b^e mod n, in [0, n). A negative exponent takes the inverse. It is not constant-time. bigint-crypto-utils takes
 * the factors of n as a hint for speed; they are accepted here, and not used.
 */
export function modPow(
  b: Integer,
  e: Integer,
  n: Integer,
  primeFactors?: readonly (Integer | readonly [Integer, Integer])[],
): bigint;
export function modPow(b: Integer, e: Integer, n: Integer): bigint {
  const [base, exponent, modulus] = [toZn(b, n), BigInt(e), BigInt(n)];
  if (modulus === 1n) return 0n;
  if (exponent < 0n) return modInv(modPow(base, -exponent, modulus), modulus);
  return opensslModPow(base, exponent, modulus) ?? bigintModPow(base, exponent, modulus);
}

/** Left-to-right sliding windows (Handbook of Applied Cryptography, 14.85), for 0 ≤ base < n, 1 < n and exponent ≥ 0. */
export function bigintModPow(base: bigint, exponent: bigint, n: bigint): bigint {
  const digits = exponent.toString(2);
  // Multiplying by a one-word base is nearly free, so a table of its powers would only cost.
  const width = base >> 64n === 0n || digits.length < 32 ? 1 : digits.length < 512 ? 4 : 6;
  const oddPowers = [base];
  if (width > 1) {
    const square = (base * base) % n;
    for (let i = 1; i < 1 << (width - 1); i++) oddPowers.push((oddPowers[i - 1]! * square) % n);
  }

  let result = 1n;
  for (let start = 0; start < digits.length;) {
    const end = digits[start] === "0" ? start + 1 : digits.lastIndexOf("1", start + width - 1) + 1;
    const window = parseInt(digits.slice(start, end), 2);
    for (; start < end; start++) result = (result * result) % n;
    if (window !== 0) result = (result * oddPowers[window >> 1]!) % n;
  }
  return result;
}
