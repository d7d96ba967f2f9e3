// Single textbook tests, with no trial division, for study. To decide primality use `isPrime`.
import { type Integer, toExactBigInt } from "../integers/basics.ts";
import { checkRounds, isStrongProbablePrime } from "./miller-rabin.ts";
import { modPow } from "../integers/mod-pow.ts";
import { toZn } from "../integers/modular.ts";
import { randBetween } from "../integers/random.ts";

/** How many random bases to try, or which bases. */
export type Bases = number | readonly Integer[];

export const CLASSIC_ROUNDS = 20;

/** Whether base^(n − 1) ≡ 1 (mod n) for each base. A Carmichael number passes every base that is coprime to it. */
export function fermatTest(n: Integer, bases: Bases = CLASSIC_ROUNDS): boolean {
  return passesAll(toExactBigInt(n), bases, (odd, base) => modPow(base, odd - 1n, odd) === 1n);
}

/** Whether n is a strong probable prime to each base. A composite passes under a quarter of all bases. */
export function millerRabinTest(n: Integer, bases: Bases = CLASSIC_ROUNDS): boolean {
  return passesAll(toExactBigInt(n), bases, isStrongProbablePrime);
}

function passesAll(n: bigint, bases: Bases, passes: (n: bigint, base: bigint) => boolean): boolean {
  const rounds = typeof bases === "number" ? bases : bases.length;
  checkRounds(rounds, 1);
  if (n < 5n || n % 2n === 0n) return n === 2n || n === 3n;
  for (let round = 0; round < rounds; round++) {
    const base = typeof bases === "number" ? randBetween(n - 2n, 2n) : toZn(bases[round]!, n);
    // A multiple of n is no witness: primes fail it too.
    if (base !== 0n && !passes(n, base)) return false;
  }
  return true;
}
