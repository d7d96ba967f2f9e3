import { type Integer, toExactBigInt } from "../integers/basics.ts";
import { splitTwos } from "../integers/bits.ts";
import { opensslKernel } from "../kernels/portable.ts";
import { lucasTest } from "./lucas.ts";
import { checkRounds, isStrongPower, isStrongProbablePrime, passesRandomRounds, randomBases } from "./miller-rabin.ts";
import { testKernel } from "./test-kernel.ts";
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

  // The first random rounds take the lanes that the Lucas test leaves idle.
  const kernel = testKernel(n);
  const bases = randomBases(n, Math.min(rounds, kernel.sparePowers));
  const { passed, powers } = lucasTest(n, kernel, { bases, exponent: splitTwos(n - 1n).odd });
  if (!passed) return "the Lucas test";
  if (powers.every((power) => isStrongPower(power, n)) && passesRandomRounds(n, rounds - powers.length, kernel)) {
    return undefined;
  }
  return "the Miller–Rabin test to a random base";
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
