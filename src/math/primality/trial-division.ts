import { oddPrimesBetween } from "../sieve/eratosthenes.ts";

/** Trial division tries the primes below this. */
const TRIAL_BOUND = 4096;

/** Consecutive primes whose product fits a double, so that one long division serves them all. */
interface Batch {
  primes: number[];
  product: bigint;
}

let batches: Batch[] | undefined;
let primorial: bigint | undefined;

/** The least prime factor of n ≥ 2, if that is below `TRIAL_BOUND` and is not n itself. */
export function smallFactor(n: bigint): bigint | undefined {
  batches ??= makeBatches();
  primorial ??= batches.reduce((all, { product }) => all * product, 1n);
  // This keeps every residue, and shortens each division below when n is large.
  const reduced = n % primorial;
  for (const { primes, product } of batches) {
    const residue = Number(reduced % product);
    const factor = primes.find((prime) => residue % prime === 0);
    if (factor) return BigInt(factor) === n ? undefined : BigInt(factor);
  }
  return undefined;
}

/** Whether having no small factor is enough to prove n prime. */
export function settledByTrialDivision(n: bigint): boolean {
  return n < TRIAL_BOUND * TRIAL_BOUND;
}

function makeBatches(): Batch[] {
  let batch: Batch = { primes: [2], product: 2n };
  const all = [batch];
  for (const run of oddPrimesBetween(3, TRIAL_BOUND)) {
    for (const prime of run) {
      if (batch.product * BigInt(prime) > Number.MAX_SAFE_INTEGER) all.push((batch = { primes: [], product: 1n }));
      batch.primes.push(prime);
      batch.product *= BigInt(prime);
    }
  }
  return all;
}
