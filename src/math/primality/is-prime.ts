import { type Integer, toExactBigInt } from "../integers/basics.ts";
import { opensslKernel } from "../kernels/portable.ts";
import { isLucasProbablePrime } from "./lucas.ts";
import { checkRounds, isStrongProbablePrime, passesRandomRounds } from "./miller-rabin.ts";
import { settledByTrialDivision, smallFactor } from "./trial-division.ts";

/** Miller–Rabin rounds with random bases, on top of Baillie–PSW. */
export const DEFAULT_ROUNDS = 2;

/**
 * The first test that proves n composite, for n ≥ 2 with no small factor. The first two are Baillie–PSW, which no
 * known composite passes and none below 2^64 does. The third holds even against someone who has found one.
 */
export function failedTest(n: bigint, rounds: number): string | undefined {
  if (settledByTrialDivision(n)) return undefined;
  if (!isStrongProbablePrime(n, 2n)) return "the Miller–Rabin test to base 2";
  if (!isLucasProbablePrime(n)) return "the Lucas test";
  if (!passesRandomRounds(n, rounds)) return "the Miller–Rabin test to a random base";
  return undefined;
}

/** Trial division, Baillie–PSW and `rounds` of Miller–Rabin with random bases. Fit for crafted input; false is a proof. */
export function isPrime(n: Integer, rounds = DEFAULT_ROUNDS): boolean {
  checkRounds(rounds);
  const candidate = toExactBigInt(n);
  return candidate >= 2n && !smallFactor(candidate) && !failedTest(candidate, rounds);
}

/** As `isPrime`, without Baillie–PSW: the random rounds are the whole guarantee, so there must be at least one. */
export function passesMillerRabin(n: bigint, rounds: number): boolean {
  if (n < 2n || smallFactor(n)) return false;
  if (settledByTrialDivision(n)) return true;
  // As in every verdict, one round stays off the native kernel.
  return passesRandomRounds(n, 1, opensslKernel) && passesRandomRounds(n, rounds - 1);
}
