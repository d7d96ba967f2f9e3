// What must hold of a group besides its prime.
import { bitLength } from "../math/integers/bits.ts";
import { jacobi } from "../math/integers/modular.ts";
import type { ReadNumber } from "./reading.ts";

/** An exponent of n bits is found in about 2^(n/2) steps. The shortest that OpenSSL recommends has 125. */
const MIN_PRIVATE_LENGTH = 112;

/** Why the parameters that came with a safe prime are unfit for use, or null. */
export function faultOfParameters({ value: prime, generator, order, privateLength }: ReadNumber): string | null {
  if (generator !== undefined && (generator < 2n || generator > prime - 2n))
    return `The generator is ${generator < 2n ? generator : "p - 1 or more"}, and must be between 2 and p - 2.`;
  if (order !== undefined && order !== prime >> 1n) return "The stated order q is not (p - 1) / 2.";
  // The subgroup of order q is the squares.
  if (order !== undefined && generator !== undefined && jacobi(generator, prime) !== 1)
    return "The generator does not have the stated order q.";
  if (privateLength && privateLength < Math.min(MIN_PRIVATE_LENGTH, bitLength(prime) / 2))
    return `Private exponents would have only ${privateLength} bits.`;
  return null;
}
