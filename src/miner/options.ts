import { checkWhole } from "../math/search/checks.ts";
import { MAX_THREADS } from "../math/search/crew.ts";
import { coreCount } from "../math/threads.ts";
import { NAME_PATTERN, NAME_RULE } from "../protocol/credit.ts";
import { SEED_PATTERN, SEED_RULE } from "../math/dh/seed.ts";
import { MAX_MINED_BITS, MIN_MINED_BITS } from "./space.ts";

export { MAX_THREADS };

export interface SearchOptions {
  bits: number;
  /** How many primes to find: 1 by default, or `Infinity` to go on until stopped. */
  count?: number;
  /** All cores by default. */
  threads?: number;
  /** Gives all the primes. By default each has a random seed of its own. */
  seed?: string;
  /** The name that random seeds give the credit to. */
  by?: string;
  /** Draws only seeds whose prime has enough transitions for any band. */
  claiming?: boolean;
}

/** Fills in the defaults. Throws a RangeError that names the fault. */
export function resolveOptions(options: SearchOptions): { bits: number; count: number; threads: number } {
  const { bits, count = 1, threads = Math.min(coreCount(), MAX_THREADS), seed, by } = options;
  checkWhole("The size in bits", bits, MIN_MINED_BITS, MAX_MINED_BITS);
  if (count !== Infinity) checkWhole("The count", count, 1, Number.MAX_SAFE_INTEGER);
  checkWhole("The number of threads", threads, 1, MAX_THREADS);
  if (seed !== undefined && !SEED_PATTERN.test(seed)) throw new RangeError(SEED_RULE);
  if (by !== undefined && !NAME_PATTERN.test(by)) throw new RangeError(NAME_RULE);
  return { bits, count, threads };
}
