// The miner: the search for public primes. It chooses the seeds, and math/search does the rest.
import { seededRange } from "../math/dh/seeded-range.ts";
import { planFor } from "../math/search/plan.ts";
import type { Progress } from "../math/search/progress.ts";
import { type Search, search } from "../math/search/search.ts";
import { newWorker, type WorkerSource } from "../math/search/workers.ts";
import { MIN_SEEDED_BITS, randomSeed } from "../math/dh/seed.ts";
import { resolveOptions, type MiningSettings } from "./options.ts";
import { freshSeed } from "./seeds.ts";

export type { Outcome } from "../math/search/search.ts";
export type { Progress, Search as Mining };

/** A verified safe prime. Its seed is null at sizes too small to be seeded. */
export interface Find {
  prime: bigint;
  bits: number;
  seed: string | null;
}

export interface MiningOptions extends MiningSettings {
  /** Called for each prime: with a given seed, in that seed's order. If it throws, the search fails with that error. */
  onFind(find: Find): void;
  /** Called a few times a second. */
  onProgress?(progress: Progress): void;
}

/** Throws a RangeError for bad options. Every later failure rejects `done`. */
export function mine(getWorker: WorkerSource, options: MiningOptions): Search {
  const { bits, count, threads } = resolveOptions(options);
  // A claim publishes its seed, and with it every other prime of that seed. Small sizes have no seed to publish, and
  // one pass through them keeps their primes from repeating.
  const shared = options.seed ?? (bits < MIN_SEEDED_BITS ? randomSeed() : undefined);
  return search(getWorker, {
    count,
    threads,
    range: shared === undefined ? () => seededRange(freshSeed(options), bits) : seededRange(shared, bits),
    onPrime: (prime, { seed }) => options.onFind({ prime, bits, seed }),
    onProgress: options.onProgress,
  });
}

let slowness: Promise<number> | undefined;

async function timeAWorker(): Promise<number> {
  const worker = newWorker();
  return (await worker.call({ name: "time" }).finally(worker.close)) as number;
}

/** The mean time to one prime on this device. The first call times a worker, for a fraction of a second. */
export async function expectedSeconds(options: Pick<MiningSettings, "bits" | "threads">): Promise<number> {
  const { bits, threads } = resolveOptions(options);
  slowness ??= timeAWorker().catch((error: unknown) => {
    slowness = undefined;
    throw error;
  });
  return ((await slowness) * planFor(bits, 1).secondsPerPrime) / threads;
}
