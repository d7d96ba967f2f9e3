import { fromBytes } from "../integers/bytes.ts";
import { failedTest } from "../primality/is-prime.ts";
import { randBitsSync } from "../integers/random.ts";
import { searchKernel } from "../kernels/choose.ts";
import { MAX_DEPTH, survivors } from "../sieve/sieve.ts";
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
  const depth = Math.min(Math.max(2 ** 10, Math.round(bits ** 3 / 2 ** 13)), MAX_DEPTH);
  const kernel = searchKernel(bits);
  const struck = kernel.sieve({ start, step: 2n, length }, { from: 3, to: depth, safe: false });
  const candidates = Array.from(survivors(struck, length), (index) => start + BigInt(2 * index)).filter(
    (candidate) => candidate >> BigInt(bits) === 0n,
  );
  for (let at = 0; at < candidates.length; at += kernel.lanes) {
    const batch = candidates.slice(at, at + kernel.lanes);
    const residues = kernel.fermat(batch);
    const found = batch.find((candidate, lane) => residues[lane] === 1n && !failedTest(candidate, rounds));
    if (found) return found;
  }
  return undefined;
}
