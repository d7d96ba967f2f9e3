/** A fixed big number's residues modulo up to {@link RESIDUE_BLOCK} primes, at the start of an array that the next call reuses. */
export type Residues = (primes: Float64Array) => Float64Array;

/** Makes the {@link Residues} of `n`, for primes under `bound`. */
export type ResiduesOf = (n: bigint, bound: number) => Residues;

/** Primes reduced side by side: their divisions overlap in the processor, and their state stays in its first cache. */
export const RESIDUE_BLOCK = 512;

/** The digits of `n`, highest first, in the widest radix that keeps residue × radix exact in a double. */
export function digitsFor(n: bigint, bound: number): { digits: Float64Array; radix: number } {
  const width = 52 - Math.ceil(Math.log2(Math.max(bound, 2)));
  const digits: number[] = [];
  for (let rest = n; rest > 0n || digits.length % 2 === 1; rest >>= BigInt(width))
    digits.push(Number(BigInt.asUintN(width, rest)));
  return { digits: Float64Array.from(digits.reverse()), radix: 2 ** width };
}

function reduceBlock(
  digits: Float64Array,
  radix: number,
  primes: Float64Array,
  inverses: Float64Array,
  residues: Float64Array,
): void {
  const count = primes.length;
  for (let i = 0; i < count; i++) inverses[i] = 1 / primes[i]!;
  residues.fill(0);
  for (let d = 0; d < digits.length; d += 2) {
    const high = digits[d]!;
    const low = digits[d + 1]!;
    for (let i = 0; i < count; i++) {
      const prime = primes[i]!;
      const inverse = inverses[i]!;
      // The quotient may be off by one, which leaves the value exact but just outside [0, prime).
      let value = residues[i]! * radix + high;
      value = (value - Math.floor(value * inverse) * prime) * radix + low;
      residues[i] = value - Math.floor(value * inverse) * prime;
    }
  }
  for (let i = 0; i < count; i++) residues[i]! -= Math.floor(residues[i]! / primes[i]!) * primes[i]!;
}

/** Horner's rule in doubles. A `bigint` remainder would allocate for each of millions of primes. */
export const residuesOf: ResiduesOf = (n, bound) => {
  const { digits, radix } = digitsFor(n, bound);
  const inverses = new Float64Array(RESIDUE_BLOCK);
  const residues = new Float64Array(RESIDUE_BLOCK);
  return (primes) => {
    reduceBlock(digits, radix, primes, inverses, residues);
    return residues;
  };
};
