// The terse error messages here are bigint-crypto-utils' own, which its users may match on.
import { splitTwos } from "./bits.ts";
import { eGcd, type Integer } from "./basics.ts";

/** The residue of a in [0, n). */
export function toZn(a: Integer, n: Integer): bigint {
  const modulus = BigInt(n);
  if (modulus <= 0n) throw new RangeError("n must be > 0");
  const remainder = BigInt(a) % modulus;
  return remainder < 0n ? remainder + modulus : remainder;
}

/** The x in [0, n) with ax ≡ 1 (mod n). */
export function modInv(a: Integer, n: Integer): bigint {
  const { g, x } = eGcd(toZn(a, n), n);
  if (g !== 1n) throw new RangeError(`${a} does not have inverse modulo ${n}`);
  return toZn(x, n);
}

/** The Jacobi symbol (a / n), for odd positive n, by quadratic reciprocity. */
export function jacobi(a: Integer, n: Integer): -1 | 0 | 1 {
  let bottom = BigInt(n);
  if (bottom <= 0n || bottom % 2n === 0n) throw new RangeError("The Jacobi symbol needs an odd, positive n.");
  let top = toZn(a, bottom);
  let negative = false;
  while (top !== 0n) {
    const { odd, twos } = splitTwos(top);
    if (twos % 2 === 1 && ((bottom & 7n) === 3n || (bottom & 7n) === 5n)) negative = !negative;
    if ((odd & 3n) === 3n && (bottom & 3n) === 3n) negative = !negative;
    [top, bottom] = [bottom % odd, odd];
  }
  if (bottom !== 1n) return 0;
  return negative ? -1 : 1;
}

export function modAdd(addends: readonly Integer[], n: Integer): bigint {
  return addends.reduce<bigint>((sum, addend) => toZn(sum + BigInt(addend), n), toZn(0n, n));
}

export function modMultiply(factors: readonly Integer[], n: Integer): bigint {
  return factors.reduce<bigint>((product, factor) => toZn(product * BigInt(factor), n), toZn(1n, n));
}

/** The Chinese remainder theorem, for pairwise coprime moduli. `product` is theirs, if it is already known. */
export function crt(
  remainders: readonly bigint[],
  moduli: readonly bigint[],
  product = moduli.reduce((a, b) => a * b, 1n),
): bigint {
  if (remainders.length !== moduli.length)
    throw new RangeError("The remainders and modulos arrays should have the same length");
  const terms = moduli.map((modulus, i) => {
    const others = product / modulus;
    return remainders[i]! * others * modInv(others, modulus);
  });
  return modAdd(terms, product);
}

/** Euler's totient of the number whose factorisation is these [prime, power] pairs. */
export function phi(factorization: readonly (readonly [bigint, bigint])[]): bigint {
  return factorization.reduce((totient, [prime, power]) => totient * (prime - 1n) * prime ** (power - 1n), 1n);
}

/** The residue of a in (−m/2, m/2], or in [−m/2, m/2) if `rightClosed` is false. They differ only for even m. */
export function centeredMod(a: Integer, m: Integer, rightClosed = true): bigint {
  const [residue, modulus] = [toZn(a, m), BigInt(m)];
  const pastHalf = rightClosed ? 2n * residue > modulus : 2n * residue >= modulus;
  return pastHalf ? residue - modulus : residue;
}

/** The rounding of Learning With Rounding, from Z_q to Z_p: floor(a × p / q) mod p, exactly. */
export function lwrRound(a: Integer, q: Integer, p: Integer): bigint {
  if (q <= 0 || p <= 0) throw new RangeError("Both moduli, q and p, must be positive.");
  return (toZn(a, q) * BigInt(p)) / BigInt(q);
}
