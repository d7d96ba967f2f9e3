export interface Requirement {
  bits: number;
  trans: number;
}

export interface Fraction {
  numerator: bigint;
  denominator: bigint;
}

/** How often each value occurs, in ascending order of value. */
export type Histogram = readonly (readonly [value: number, count: number])[];

/** Seeded primes of the sizes that servers deploy need not meet their band's requirement. */
export const EXEMPT_SIZES: readonly number[] = [2048, 3072, 4096, 6144, 7680, 8192];

/** The band that holds a size, named by its smallest size: 2048 for 2048 to 4095. */
export function bandOf(bits: number): number {
  return 2 ** (31 - Math.clz32(bits));
}

/** A band's two interquartile means, exactly: each is its sum over twice the count. */
export interface MidMeans {
  count: number;
  bitsSum: bigint;
  transSum: bigint;
}

/** Ranks are counted in quarters, so that the quartiles are whole. */
function interquartileSum(histogram: Histogram, total: number): bigint {
  let rank = 0;
  let sum = 0n;
  for (const [value, count] of histogram) {
    const inside = Math.min(rank + 4 * count, 3 * total) - Math.max(rank, total);
    if (inside > 0) sum += BigInt(value) * BigInt(inside);
    rank += 4 * count;
  }
  return sum;
}

export function midMeans(bits: Histogram, trans: Histogram): MidMeans {
  const count = bits.reduce((sum, [, times]) => sum + times, 0);
  return { count, bitsSum: interquartileSum(bits, count), transSum: interquartileSum(trans, count) };
}

/** @param band 0 for the whole registry */
export function requirementFrom(band: number, means: MidMeans | null | undefined, scale: Fraction): Requirement {
  if (!means?.count) return { bits: band, trans: 0 };
  const scaled = (sum: bigint): number =>
    Number((sum * scale.numerator) / (BigInt(2 * means.count) * scale.denominator));
  const bits = Math.max(band, scaled(means.bitsSum));
  // The cap stops a few crafted 0101… primes from shutting random primes out.
  return { bits, trans: Math.min(Math.floor(bits / 2), scaled(means.transSum)) };
}

export function admits(requirement: Requirement, prime: { bits: number; trans: number; seeded: boolean }): boolean {
  if (prime.seeded && EXEMPT_SIZES.includes(prime.bits)) return true;
  return prime.bits >= requirement.bits && prime.trans >= requirement.trans;
}
