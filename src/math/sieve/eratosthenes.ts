/** Odd numbers in a segment, one byte each: small enough to stay in a core's own cache. */
const SEGMENT = 1 << 16;
/** The multiples of these primes repeat so soon that copying them beats striking them. */
const PATTERN_PRIMES = [3, 5, 7, 11, 13];
const PATTERN_PERIOD = 3 * 5 * 7 * 11 * 13;

let pattern: Uint8Array | undefined;

/** Entry i is 1 where 2i + 1 has no factor among the pattern's primes. */
function makePattern(): Uint8Array {
  const flags = new Uint8Array(PATTERN_PERIOD + SEGMENT).fill(1);
  for (const prime of PATTERN_PRIMES) strike(flags, prime >> 1, prime, flags.length);
  return flags;
}

/** @returns where to go on in the next segment */
function strike(flags: Uint8Array, first: number, prime: number, size: number): number {
  let i = first;
  for (; i < size; i += prime) flags[i] = 0;
  return i - size;
}

function collect(flags: Uint8Array, size: number, low: number, primes: Float64Array): number {
  let count = 0;
  flags.fill(0, size);
  const words = new DataView(flags.buffer);
  for (let base = 0; base < size; base += 32) {
    // The multiplication gathers four bytes' flags into four bits, so that one loop finds the primes among 32.
    let bits = 0;
    for (let i = 0; i < 32; i += 4) bits |= (Math.imul(words.getInt32(base + i, true), 0x1020_4080) >>> 28) << i;
    for (; bits !== 0; bits &= bits - 1) primes[count++] = low + 2 * (base + 31 - Math.clz32(bits & -bits));
  }
  return count;
}

/**
 * The odd primes in [from, to), in ascending runs, by a segmented sieve of Eratosthenes.
 * Each run is overwritten by the next. They are doubles because they may pass 2^32.
 */
export function* oddPrimesBetween(from: number, to: number): Generator<Float64Array, void> {
  const smallest = PATTERN_PRIMES.filter((prime) => prime >= from && prime < to);
  if (smallest.length > 0) yield Float64Array.from(smallest);
  const first = 2 * Math.floor(Math.max(from, 17) / 2) + 1;
  if (first >= to) return;

  const found: number[] = [];
  for (const run of oddPrimesBetween(17, Math.floor(Math.sqrt(to)) + 1)) found.push(...run);
  const sieving = Int32Array.from(found);
  // Each prime's next odd multiple, as an index into the segment. A prime joins in when the segment reaches its square.
  const next = new Int32Array(sieving.length);
  let active = 0;

  pattern ??= makePattern();
  const flags = new Uint8Array(SEGMENT);
  const primes = new Float64Array(SEGMENT / 2);
  for (let low = first; low < to; low += 2 * SEGMENT) {
    const size = Math.min(SEGMENT, Math.ceil((to - low) / 2));
    const phase = ((low - 1) / 2) % PATTERN_PERIOD;
    flags.set(pattern.subarray(phase, phase + size));
    for (; active < sieving.length && sieving[active]! ** 2 < low + 2 * size; active++) {
      const prime = sieving[active]!;
      const cofactor = Math.max(prime, 2 * Math.floor(Math.ceil(low / prime) / 2) + 1);
      next[active] = (cofactor * prime - low) / 2;
    }
    for (let i = 0; i < active; i++) next[i] = strike(flags, next[i]!, sieving[i]!, size);
    yield primes.subarray(0, collect(flags, size, low, primes));
  }
}
