import type { Progression } from "../math/sieve/sieve.ts";
import { MAX_BITS } from "../protocol/limits.ts";
import { FREE_BITS, MIN_SEEDED_BITS, seedTarget } from "../protocol/seed.ts";

export const MIN_MINED_BITS = 16;
export const MAX_MINED_BITS = MAX_BITS;

/** Candidates are 23 modulo 24: then 3 divides neither p nor q, and 2 generates the subgroup of order q. */
export const STEP = 24;

/** Hands out a seed's candidates a window at a time, each once, and then nothing. */
export type Space = (length: number) => Progression | undefined;

/**
 * The candidates run upwards from the seed's own number, and wrap round at the end of what the seed allows:
 * its free bits or, for a size too small to be seeded, every number of that size.
 */
export function spaceOf(seed: string, bits: number): Space {
  const target = seedTarget(seed, bits);
  const free = bits >= MIN_SEEDED_BITS ? FREE_BITS : BigInt(bits - 1);
  const floor = (target >> free) << free;
  const step = BigInt(STEP);
  const candidateFrom = (n: bigint): bigint => n + step - 1n - (n % step);
  const stretches = [
    { next: candidateFrom(target), end: floor + (1n << free) },
    { next: candidateFrom(floor), end: target },
  ];
  return (wanted) => {
    const stretch = stretches.find(({ next, end }) => next < end);
    if (!stretch) return undefined;
    const start = stretch.next;
    const length = Math.min(wanted, Number((stretch.end - start + step - 1n) / step));
    stretch.next += step * BigInt(length);
    return { start, step: STEP, length };
  };
}
