import { oddPrimesBetween } from "./eratosthenes.ts";
import { RESIDUE_BLOCK, residuesOf, type ResiduesOf } from "./residues.ts";

/** Sieving primes stay below this, which keeps their residues exact in doubles. */
export const MAX_DEPTH = 2 ** 38;

/** The numbers start + step × i, for i below `length` (at most 2^30). */
export interface Progression {
  start: bigint;
  step: bigint;
  length: number;
}

export interface SieveOptions {
  /** Sieve by the primes in [from, to). The results for several ranges combine with {@link mergeStruck}. */
  from: number;
  to: number;
  /** Also strike n where (n − 1) / 2 has the factor, which is where n ≡ 1. */
  safe: boolean;
}

/** One bit for each number of a progression, set where it has been ruled out. */
export type Struck = Int32Array;

export function noneStruck(length: number): Struck {
  return new Int32Array(Math.ceil(length / 32));
}

/** Whether the kernels can sieve with this step: modulo a divisor of 24, every other prime is its own inverse. */
export function isQuickStep(step: bigint): boolean {
  return 24n % step === 0n;
}

/** A prime above half of the start could be one of the numbers, or of their halves. */
export function sieveBound(start: bigint, to: number): number {
  return Math.min(to, Number(start / 2n));
}

export function strikeFrom(struck: Struck, length: number, first: number, prime: number): void {
  if (first >= length) return;
  const stride = Math.min(prime, length) | 0;
  for (let i = first | 0; i < length; i += stride) struck[i >> 5]! |= 1 << i;
}

/** Strikes each i with step × i ≡ distance (mod prime). */
function strikeClass(struck: Struck, length: number, step: number, prime: number, distance: number): void {
  // Adding prime × (−distance × prime mod step) makes the distance a multiple of the step.
  const primeRest = (prime - Math.floor(prime / step) * step) | 0;
  const distanceRest = (distance - Math.floor(distance / step) * step) | 0;
  strikeFrom(struck, length, (distance + prime * (((step - distanceRest) * primeRest) % step)) / step, prime);
}

function strikeBlock(
  struck: Struck,
  { step: bigStep, length }: Progression,
  safe: boolean,
  primes: Float64Array,
  residues: Float64Array,
): void {
  const step = Number(bigStep);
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

/**
 * Strikes the numbers that have a proper factor in the range, for a step that divides 24. It never strikes a prime
 * (with `safe`, a safe prime).
 */
export function sieve(
  progression: Progression,
  { from, to, safe }: SieveOptions,
  residues: ResiduesOf = residuesOf,
): Struck {
  const { start, step, length } = progression;
  const struck = noneStruck(length);
  const bound = sieveBound(start, to);
  const residuesFor = residues(start, bound);
  for (const run of oddPrimesBetween(Math.max(from, step % 3n === 0n ? 5 : 3), bound)) {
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
