import { expose } from "comlink";
import { ExpressionError, type Span } from "../../math/expressions/error.ts";
import { evaluate } from "../../math/expressions/evaluate.ts";
import type { Value } from "../../math/expressions/values.ts";
import { isPrime } from "../../math/primality/is-prime.ts";
import { isSafePrime } from "../../math/primality/safe-prime.ts";

export interface Mistake extends Span {
  reason: string;
}

const calculator = {
  /** A mistake is returned, since a thrown error loses its position on the way out of a worker. */
  evaluate(text: string): { value: Value } | { mistake: Mistake } {
    try {
      return { value: evaluate(text) };
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      return { mistake: { reason: error.reason, position: error.position, length: error.length } };
    }
  },

  classify(n: bigint): { prime: boolean; safe: boolean; sophieGermain: boolean } {
    const safe = isSafePrime(n);
    const prime = safe || isPrime(n);
    return { prime, safe, sophieGermain: prime && isSafePrime(2n * n + 1n) };
  },
};

export type Calculator = typeof calculator;

expose(calculator);
