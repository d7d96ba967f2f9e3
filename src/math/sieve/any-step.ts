// The sieve for a step that does not divide 24. It must invert the step modulo each prime, so it cannot go as deep.
import { oddPrimesBetween } from "./eratosthenes.ts";
import { RESIDUE_BLOCK, residuesOf } from "./residues.ts";
import { noneStruck, type Progression, sieveBound, type SieveOptions, strikeFrom, type Struck } from "./sieve.ts";

/** Below this, a product of two residues is exact in a double. */
export const MAX_ANY_STEP_DEPTH = 2 ** 26;

/** The extended Euclidean algorithm, for a residue that is not 0. */
function inverse(residue: number, prime: number): number {
  let [divisor, factor, remainder, nextFactor] = [prime, 0, residue, 1];
  while (remainder !== 0) {
    const quotient = Math.floor(divisor / remainder);
    const [rest, restFactor] = [divisor - quotient * remainder, factor - quotient * nextFactor];
    [divisor, factor, remainder, nextFactor] = [remainder, nextFactor, rest, restFactor];
  }
  return factor < 0 ? factor + prime : factor;
}

/** As `sieve`. A prime that divides the step is passed over: it strikes all of the numbers or none. */
export function sieveAnyStep({ start, step, length }: Progression, { from, to, safe }: SieveOptions): Struck {
  const struck = noneStruck(length);
  const bound = Math.min(sieveBound(start, to), MAX_ANY_STEP_DEPTH);
  const [residuesOfStart, residuesOfStep] = [residuesOf(start, bound), residuesOf(step, bound)];
  for (const run of oddPrimesBetween(from, bound)) {
    for (let at = 0; at < run.length; at += RESIDUE_BLOCK) {
      const primes = run.subarray(at, at + RESIDUE_BLOCK);
      const [starts, steps] = [residuesOfStart(primes), residuesOfStep(primes)];
      primes.forEach((prime, i) => {
        if (steps[i] === 0) return;
        const perUnit = inverse(steps[i]!, prime);
        const first = ((prime - starts[i]!) * perUnit) % prime;
        strikeFrom(struck, length, first, prime);
        if (safe) strikeFrom(struck, length, (first + perUnit) % prime, prime);
      });
    }
  }
  return struck;
}
