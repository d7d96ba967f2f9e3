import { coreCount } from "../threads.ts";

/** Below this size a kernel's shortcuts do not hold. */
export const MIN_SEARCH_BITS = 16;
export const MAX_SEARCH_BITS = 16_384;
export const MAX_THREADS = 256;

export function checkWhole(what: string, value: number, least: number, most: number): void {
  if (!Number.isInteger(value) || value < least || value > most) {
    throw new RangeError(`${what} must be a whole number from ${least} to ${most}, not ${value}.`);
  }
}

export function checkSize(bits: number, least = MIN_SEARCH_BITS): void {
  checkWhole("The size in bits", bits, least, MAX_SEARCH_BITS);
}

/** The caller's number of threads, checked, or one for each core. */
export function threadCount(threads: number = Math.min(coreCount(), MAX_THREADS)): number {
  checkWhole("The number of threads", threads, 1, MAX_THREADS);
  return threads;
}
