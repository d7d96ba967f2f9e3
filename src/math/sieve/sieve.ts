import { oddPrimesBetween } from "./eratosthenes.ts";
import { RESIDUE_BLOCK, residuesOf, type ResiduesOf } from "./residues.ts";

/** The numbers start + step × i, for i below `length` (at most 2^30). */
export interface Progression {
  start: bigint;
  /** A divisor of 24: modulo those, every prime that does not divide them is its own inverse. */
  step: 2 | 24;
  length: number;
}

export interface SieveOptions {
  /** Sieve by the primes in [from, to). The results for several ranges combine with {@link mergeStruck}. */
  from: number;
  to: number;
  /** Also strike n where (n − 1) / 2 has the factor, which is where n ≡ 1. */
  safe: boolean;
  residues?: ResiduesOf;
}

/** One bit for each number of a progression, set where it has been ruled out. */
export type Struck = Int32Array;

export function noneStruck(length: number): Struck {
  return new Int32Array(Math.ceil(length / 32));
}

/** Strikes each i with step × i ≡ distance (mod prime). */
function strikeClass(struck: Struck, length: number, step: number, prime: number, distance: number): void {
  // Adding prime × (−distance × prime mod step) makes the distance a multiple of the step.
  const primeRest = (prime - Math.floor(prime / step) * step) | 0;
  const distanceRest = (distance - Math.floor(distance / step) * step) | 0;
  const first = (distance + prime * (((step - distanceRest) * primeRest) % step)) / step;
  if (first >= length) return;
  const stride = Math.min(prime, length) | 0;
  for (let i = first | 0; i < length; i += stride) struck[i >> 5]! |= 1 << i;
}

function strikeBlock(
  struck: Struck,
  { step, length }: Progression,
  safe: boolean,
  primes: Float64Array,
  residues: Float64Array,
): void {
  const span = step * length;
  for (let i = 0; i < primes.length; i++) {
    const prime = primes[i]!;
    const residue = residues[i]!;
    // How far the next multiple is. For most large primes it lies past the end.
    const distance = residue === 0 ? 0 : prime - residue;
    if (distance < span) strikeClass(struck, length, step, prime, distance);
    if (safe && (distance < span || residue === 1))
      strikeClass(struck, length, step, prime, residue === 1 ? 0 : distance + 1);
  }
}

/** Strikes the numbers that have a proper factor in the range. It never strikes a prime (with `safe`, a safe prime). */
export function sieve(progression: Progression, { from, to, safe, residues = residuesOf }: SieveOptions): Struck {
  const { start, step, length } = progression;
  const struck = noneStruck(length);
  // A larger prime could be one of the numbers, or of their halves.
  const bound = Math.min(to, Number(start / 2n));
  const residuesFor = residues(start, bound);
  for (const run of oddPrimesBetween(Math.max(from, step === 24 ? 5 : 3), bound)) {
    for (let at = 0; at < run.length; at += RESIDUE_BLOCK) {
      const primes = run.subarray(at, at + RESIDUE_BLOCK);
      strikeBlock(struck, progression, safe, primes, residuesFor(primes));
    }
  }
  return struck;
}

export function mergeStruck(into: Struck, other: Struck): void {
  for (let i = 0; i < into.length; i++) into[i]! |= other[i]!;
}

/** The indices that were not struck, in ascending order. */
export function* survivors(struck: Struck, length: number): Generator<number, void> {
  for (let word = 0; word < struck.length; word++) {
    for (let open = ~struck[word]!; open !== 0; open &= open - 1) {
      const index = 32 * word + 31 - Math.clz32(open & -open);
      if (index < length) yield index;
    }
  }
}
