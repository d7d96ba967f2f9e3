import { splitTwos } from "../integers/bits.ts";
import { manyBetween } from "../integers/random.ts";
import type { Kernel } from "../kernels/kernel.ts";
import { opensslKernel } from "../kernels/portable.ts";
import { testKernel } from "./test-kernel.ts";

/**
 * One Miller–Rabin round, for odd n > 2. With n − 1 = d × 2^s, a prime has base^d ≡ 1, or base^(d × 2^r) ≡ −1 for
 * some r < s. A composite can be built to pass any bases that are known beforehand (Arnault, 1995).
 *
 * This never runs on the native kernel, so a verdict that includes it does not rest on that kernel alone.
 */
export function isStrongProbablePrime(n: bigint, base: bigint): boolean {
  return isStrongToAll(n, [base], opensslKernel);
}

/** One round for each of the kernel's lanes. */
export function isStrongToAll(n: bigint, bases: readonly bigint[], kernel: Kernel): boolean {
  return kernel.powers(bases, splitTwos(n - 1n).odd, n).every((power) => isStrongPower(power, n));
}

/** The rest of a round, given base^d. */
export function isStrongPower(power: bigint, n: bigint): boolean {
  if (power === 1n) return true;
  const { twos } = splitTwos(n - 1n);
  for (let r = 1; r < twos && power !== n - 1n; r++) power = (power * power) % n;
  return power === n - 1n;
}

export function randomBases(n: bigint, count: number): bigint[] {
  return manyBetween(count, n - 2n, 2n);
}

/**
 * Miller–Rabin with secret random bases, for odd n > 3. Any composite, crafted or not, passes with probability
 * under 4^−rounds (Rabin, 1980).
 */
export function passesRandomRounds(n: bigint, rounds: number, kernel: Kernel = testKernel(n)): boolean {
  for (let left = rounds; left > 0; left -= kernel.lanes) {
    if (!isStrongToAll(n, randomBases(n, Math.min(left, kernel.lanes)), kernel)) return false;
  }
  return true;
}

export function checkRounds(rounds: number, least = 0): void {
  if (!Number.isSafeInteger(rounds) || rounds < least) {
    throw new RangeError(`The number of rounds must be a whole number, ${least} or more, not ${rounds}.`);
  }
}
