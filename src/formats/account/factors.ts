// The arithmetic that gives a secret prime away: its modulus, or the order of its group, stands beside it.
import { bitLength } from "../../math/integers/bits.ts";
import { modPow } from "../../math/integers/mod-pow.ts";
import { screenSafePrime } from "../../math/primality/safe-prime.ts";
import { smallFactor } from "../../math/primality/trial-division.ts";
import { MAX_BITS } from "../../protocol/limits.ts";
import { isLong } from "../reading.ts";

/** A smaller cofactor makes no key. So p − 1 beside its q is no secret. */
const MIN_COFACTOR_BITS = 32;
/**
 * To keep the time linear, a long file has only so many pairs tried, those that stand nearest. Multiples that look
 * like safe primes, as no product of two safe primes does, get fewer.
 */
const MAX_PAIRS = 1_000_000;
const MAX_UNLIKELY_PAIRS = 20_000;
const MIN_REACH = 4;

interface Sized {
  value: bigint;
  bits: number;
}

export function isLikelyPrime(value: bigint): boolean {
  return bitLength(value) <= MAX_BITS && !smallFactor(value) && modPow(2n, value - 1n, value) === 1n;
}

/** A modulus is a multiple of p, or of 2p + 1 where p is a safe prime's half. Its group's order is one of (p − 1) / 2. */
function givesAway(multiple: bigint, p: bigint): boolean {
  return (
    multiple % p === 0n || multiple % (2n * p + 1n) === 0n || (multiple % 2n === 0n && multiple % (p >> 1n) === 0n)
  );
}

/**
 * Whether some prime among `open` is a factor of a key.
 * @param open in the order in which they stand
 * @param sealed these count only as multiples
 */
export function holdsSecretFactor(open: readonly bigint[], sealed: readonly bigint[]): boolean {
  const all = new Set([...open, ...sealed].filter(isLong));
  const sized = [...all].map((value): Sized => ({ value, bits: bitLength(value) }));
  const openCount = new Set(open.filter(isLong)).size;
  const most = sized.reduce((bits, other) => Math.max(bits, other.bits), 0);
  const suspects = sized.map(
    ({ value, bits }, index) => index < openCount && bits + MIN_COFACTOR_BITS <= most && value % 2n === 1n,
  );
  const least = sized.reduce((bits, other, index) => (suspects[index] ? Math.min(bits, other.bits) : bits), Infinity);
  // A DH group may give p − 1, which its q divides.
  const isGroupOrder = (value: bigint): boolean => value % 2n === 0n && all.has(value + 1n);
  const likely: number[] = [];
  const unlikely: number[] = [];
  sized.forEach(({ value, bits }, index) => {
    if (bits >= least + MIN_COFACTOR_BITS && !isGroupOrder(value))
      (screenSafePrime(value).safe ? unlikely : likely).push(index);
  });

  function hasFactorNear(place: number, reach: number): boolean {
    const multiple = sized[place]!;
    for (let index = Math.max(0, place - reach); index <= place + reach && index < openCount; index++) {
      const { value, bits } = sized[index]!;
      if (!suspects[index] || bits + MIN_COFACTOR_BITS > multiple.bits || !givesAway(multiple.value, value)) continue;
      if (isLikelyPrime(value)) return true;
      suspects[index] = false;
    }
    return false;
  }
  const search = (places: readonly number[], pairs: number): boolean =>
    places.some((place) => hasFactorNear(place, Math.max(MIN_REACH, Math.floor(pairs / places.length))));
  return search(likely, MAX_PAIRS) || search(unlikely, MAX_UNLIKELY_PAIRS);
}
