import type { Progression } from "../sieve/sieve.ts";

/** Below this size a kernel's shortcuts do not hold. */
export const MIN_SEARCH_BITS = 16;
export const MAX_SEARCH_BITS = 16_384;

/** Hands out candidates a window at a time, each once, and then nothing. */
export interface Space {
  nextWindow(length: number): Progression | undefined;
}

export interface Bounds {
  /** The candidates are in [floor, end), and are `rest` modulo `step`. */
  floor: bigint;
  end: bigint;
  step: bigint;
  rest: bigint;
}

/** The candidates run upwards from `from`, and wrap round at the end. */
export function spaceFrom(from: bigint, { floor, end, step, rest }: Bounds): Space {
  const candidateFrom = (n: bigint): bigint => n + ((rest + step - (n % step)) % step);
  const stretches = [
    { next: candidateFrom(from), end },
    { next: candidateFrom(floor), end: from },
  ];
  return {
    nextWindow(wanted) {
      const stretch = stretches.find(({ next, end }) => next < end);
      if (!stretch) return undefined;
      const start = stretch.next;
      const length = Math.min(wanted, Number((stretch.end - start + step - 1n) / step));
      stretch.next += step * BigInt(length);
      return { start, step, length };
    },
  };
}
