// The search for public primes, which come from seeds.
import { seededSpace, STEP } from "../math/dh/seeded-space.ts";
import { secondsOnOneThread, type Spawn } from "../math/search/crew.ts";
import type { Progress } from "../math/search/meter.ts";
import { type Search, search } from "../math/search/search.ts";
import { MIN_SEEDED_BITS, randomSeed } from "../math/dh/seed.ts";
import { resolveOptions, type SearchOptions } from "./options.ts";
import { freshSeed } from "./seeds.ts";

export type { Outcome } from "../math/search/search.ts";
export type { Progress };
export type Mining = Search;

/** A verified safe prime. Its seed is null at sizes too small to be seeded. */
export interface Find {
  prime: bigint;
  bits: number;
  seed: string | null;
}

export interface MiningOptions extends SearchOptions {
  /** Called for each prime: with a given seed, in that seed's order. If it throws, the search fails with that error. */
  onFind(find: Find): void;
  /** Called a few times a second. */
  onProgress?(progress: Progress): void;
}

/** Throws a RangeError for bad options. Every later failure rejects `done`. */
export function mine(spawn: Spawn, options: MiningOptions): Mining {
  const { bits, count, threads } = resolveOptions(options);
  // A claim publishes its seed, and with it every other prime of that seed. Small sizes have no seed to publish, and
  // one pass through them keeps their primes from repeating.
  const shared = options.seed ?? (bits < MIN_SEEDED_BITS ? randomSeed() : undefined);
  return search(spawn, {
    bits,
    step: STEP,
    count,
    threads,
    space: shared === undefined ? () => seededSpace(freshSeed(options), bits) : seededSpace(shared, bits),
    onPrime: (prime, { seed }) => options.onFind({ prime, bits, seed }),
    onProgress: options.onProgress,
  });
}

/** The mean time to one prime on this device. The first call times a worker, for a fraction of a second. */
export async function expectedSeconds(options: Pick<SearchOptions, "bits" | "threads">): Promise<number> {
  const { bits, threads } = resolveOptions(options);
  return (await secondsOnOneThread(bits)) / threads;
}
