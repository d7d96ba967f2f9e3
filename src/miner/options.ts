import { coreCount } from "../math/threads.ts";
import { NAME_PATTERN, NAME_RULE } from "../protocol/credit.ts";
import { SEED_PATTERN, SEED_RULE } from "../protocol/seed.ts";
import { freshSeed } from "./seeds.ts";
import { MAX_MINED_BITS, MIN_MINED_BITS } from "./space.ts";

export const MAX_THREADS = 256;

export interface SearchOptions {
  bits: number;
  /** How many primes to find: 1 by default, or `Infinity` to go on until stopped. */
  count?: number;
  /** All cores by default. */
  threads?: number;
  /** Random by default. */
  seed?: string;
  /** The name that random seeds give the credit to. */
  by?: string;
  /** Draws only seeds whose prime has enough transitions for any band. */
  claiming?: boolean;
}

export type Settings = Required<Omit<SearchOptions, "by" | "claiming">>;

function checkWhole(what: string, value: number, least: number, most: number): void {
  if (!Number.isInteger(value) || value < least || value > most) {
    throw new RangeError(`${what} must be a whole number from ${least} to ${most}, not ${value}.`);
  }
}

/** Fills in the defaults. Throws a RangeError that names the fault. */
export function resolveOptions(options: SearchOptions): Settings {
  const { bits, count = 1, threads = Math.min(coreCount(), MAX_THREADS), by } = options;
  checkWhole("The size in bits", bits, MIN_MINED_BITS, MAX_MINED_BITS);
  if (count !== Infinity) checkWhole("The count", count, 1, Number.MAX_SAFE_INTEGER);
  checkWhole("The number of threads", threads, 1, MAX_THREADS);
  if (by !== undefined && !NAME_PATTERN.test(by)) throw new RangeError(NAME_RULE);
  const { seed = freshSeed(options) } = options;
  if (!SEED_PATTERN.test(seed)) throw new RangeError(SEED_RULE);
  return { bits, count, threads, seed };
}
