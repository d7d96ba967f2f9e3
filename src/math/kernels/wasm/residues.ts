import { digitsFor, type ResiduesOf } from "../../sieve/residues.ts";
import { AT, DOUBLE_BYTES } from "./layout.ts";
import type { SimdModule } from "./module.ts";

/** The module holds one number's digits, so only the latest number's residues can be asked for. */
export function simdResidues(simd: SimdModule): ResiduesOf {
  const doubles = new Float64Array(simd.memory.buffer);
  const answers = doubles.subarray(AT.residues / DOUBLE_BYTES);
  return (n, bound) => {
    const { digits, radix } = digitsFor(n, bound);
    doubles.set(digits, AT.digits / DOUBLE_BYTES);
    return (primes) => {
      doubles.set(primes, AT.primes / DOUBLE_BYTES);
      simd.residues(primes.byteLength, digits.byteLength, radix);
      return answers;
    };
  };
}
