import { splitTwos } from "../integers/bits.ts";
import { modPow } from "../integers/mod-pow.ts";
import { randBetween } from "../integers/random.ts";

/**
 * One Miller–Rabin round, for odd n > 2. With n − 1 = d × 2^s, a prime has base^d ≡ 1, or base^(d × 2^r) ≡ −1 for
 * some r < s. A composite can be built to pass any bases that are known beforehand (Arnault, 1995).
 */
export function isStrongProbablePrime(n: bigint, base: bigint): boolean {
  const { odd, twos } = splitTwos(n - 1n);
  let power = modPow(base, odd, n);
  if (power === 1n) return true;
  for (let r = 1; r < twos && power !== n - 1n; r++) power = (power * power) % n;
  return power === n - 1n;
}

/**
 * Miller–Rabin with secret random bases, for odd n > 3. Any composite, crafted or not, passes with probability
 * under 4^−rounds (Rabin, 1980).
 */
export function passesRandomRounds(n: bigint, rounds: number): boolean {
  for (let round = 0; round < rounds; round++) if (!isStrongProbablePrime(n, randBetween(n - 2n, 2n))) return false;
  return true;
}

export function checkRounds(rounds: number, least = 0): void {
  if (!Number.isSafeInteger(rounds) || rounds < least) {
    throw new RangeError(`The number of rounds must be a whole number, ${least} or more, not ${rounds}.`);
  }
}
