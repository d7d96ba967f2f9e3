import { bitLength } from "../integers/bits.ts";

export interface ExpressionLimits {
  /** Characters of text. */
  length: number;
  /** Nested brackets, calls, signs and powers. */
  depth: number;
  /** The size of the result, and of every value on the way. */
  bits: number;
  /** Multiplications of 64-bit words, estimated before each step. It is not a time, so every machine agrees. */
  work: number;
}

/** Enough work to test one 16,384-bit safe prime. */
export const EXPRESSION_LIMITS: Readonly<ExpressionLimits> = {
  length: 65_536,
  depth: 100,
  bits: 1_048_576,
  work: 2e10,
};

/** For files, which may hold many expressions. */
export const ARITHMETIC_LIMITS: Readonly<ExpressionLimits> = { length: 65_536, depth: 100, bits: 65_536, work: 1e7 };

/** Refuses a step before it is taken. */
export interface Budget {
  spend(work: number): void;
  allowBits(bits: number | bigint): void;
}

export function createBudget(limits: ExpressionLimits): Budget {
  let left = limits.work;
  return {
    spend(work) {
      left -= work;
      if (!(left >= 0))
        throw new RangeError("This would take more work than one expression may. Use smaller numbers or fewer steps.");
    },
    allowBits(bits) {
      if (bits > limits.bits)
        throw new RangeError(`This would have more than ${limits.bits.toLocaleString("en")} bits, which is the limit.`);
    },
  };
}

export function wordsIn(n: bigint): number {
  return Math.ceil(bitLength(n) / 64);
}
