import { fromBytes } from "../integers/bytes.ts";
import { failedTest } from "../primality/is-prime.ts";
import { randBitsSync } from "../integers/random.ts";
import { sieve, survivors } from "../sieve/sieve.ts";
import { smallFactor } from "../primality/trial-division.ts";

/** Up to this size a sieve saves nothing, and drawing afresh makes every prime equally likely. */
const MAX_UNSIEVED_BITS = 64;

export interface PrimeTask {
  bits: number;
  /** Miller–Rabin rounds with random bases, on top of Baillie–PSW. */
  rounds: number;
}

/** The first prime after a secret random start, or undefined if there is none near it. */
export function tryForPrime({ bits, rounds }: PrimeTask): bigint | undefined {
  const drawn = fromBytes(randBitsSync(bits, true));
  if (bits <= MAX_UNSIEVED_BITS) return smallFactor(drawn) || failedTest(drawn, rounds) ? undefined : drawn;

  const start = drawn | 1n;
  // About three mean gaps between primes.
  const length = bits;
  // Where a deeper sieve starts to cost more than the tests that it saves.
  const depth = Math.max(2 ** 10, bits ** 3 / 2 ** 13);
  for (const index of survivors(sieve({ start, step: 2, length }, { from: 3, to: depth, safe: false }), length)) {
    const candidate = start + BigInt(2 * index);
    if (candidate >> BigInt(bits) !== 0n) break;
    if (!failedTest(candidate, rounds)) return candidate;
  }
  return undefined;
}

export function findPrime(task: PrimeTask): bigint {
  for (;;) {
    const found = tryForPrime(task);
    if (found) return found;
  }
}
