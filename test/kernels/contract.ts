// What every kernel must do, checked against plain BigInt.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { limbsFor, MAX_NATIVE_BITS } from "../../src/math/kernels/native/kernel.ts";
import { isStrongToAll, passesRandomRounds } from "../../src/math/primality/miller-rabin.ts";
import { oddPrimesBetween } from "../../src/math/sieve/eratosthenes.ts";
import { mergeStruck, sieve, survivors } from "../../src/math/sieve/sieve.ts";
import { isLucasProbablePrime } from "../math/lucas-alone.ts";
import { carmichaelNumbers, lucasPseudoprimes, strongPseudoprimes } from "../math/pseudoprimes.ts";
import { power } from "../miner/reference.ts";

const ones = (bits) => (1n << BigInt(bits)) - 1n;
const upTo = (count) => [...Array(count).keys()];

/** Odd numbers of one size, some with long runs of ones or zeros. */
export function oddNumbers(bits) {
  const top = 1n << BigInt(bits);
  const run = fc.tuple(fc.nat(bits), fc.nat(bits)).map(([from, length]) => (ones(length) << BigInt(from)) % top);
  return fc.tuple(fc.bigInt(0n, top - 1n), run, run).map(([n, set, clear]) => (n & ~clear) | set | (top / 2n) | 1n);
}

/** All ones, nearly all zeros, and a pattern. */
const extremes = (bits) => [ones(bits), (1n << BigInt(bits - 1)) + 1n, ((5n << BigInt(bits)) / 7n) | 1n];

/** By the recurrence's matrix, which shares nothing with the ladder. */
function lucasPair(p, k, n) {
  const times = ([a, b, c, d], [e, f, g, h]) =>
    [a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h].map((x) => ((x % n) + n) % n);
  let matrix = [1n, 0n, 0n, 1n];
  for (const digit of k.toString(2)) {
    matrix = times(matrix, matrix);
    if (digit === "1") matrix = times(matrix, [0n, 1n, -1n, p]);
  }
  return [(2n * matrix[0] + p * matrix[1]) % n, (2n * matrix[2] + p * matrix[3]) % n];
}

function expectFermat(kernel, moduli) {
  for (let at = 0; at < moduli.length; at += kernel.lanes) {
    const batch = moduli.slice(at, at + kernel.lanes);
    expect(kernel.fermat(batch)).toEqual(batch.map((n) => power(2n, n - 1n, n)));
  }
}

function expectPowers(kernel, n, exponent, bases, p) {
  const batch = bases.slice(0, kernel.lanes).map((base) => base % n);
  expect(kernel.powers(batch, exponent, n)).toEqual(batch.map((base) => power(base, exponent, n)));
  // The powers that go along have an exponent of their own, which may be the longer one.
  const other = (exponent * p) % n || 1n;
  const along = { bases: batch.slice(0, kernel.sparePowers), exponent: other };
  expect(kernel.lucas(p, exponent, n, along)).toEqual({
    terms: lucasPair(p, exponent, n),
    powers: along.bases.map((base) => power(base, other, n)),
  });
}

/** @param share how much of the usual number of cases to run: an emulator is slow */
export function testContract(getKernel, share = 1) {
  const runs = (usual) => ({ numRuns: Math.ceil(usual * share) });

  test("Fermat residues are exact for any mix of sizes and any number of lanes", () => {
    const lanes = fc.array(fc.integer({ min: 15, max: 1100 }).chain(oddNumbers), { minLength: 1, maxLength: 8 });
    fc.assert(
      fc.property(lanes, (moduli) => expectFermat(getKernel(), moduli)),
      runs(40),
    );
  });

  test("powers and Lucas sequences are exact, from the smallest modulus up", () => {
    const cases = fc.integer({ min: 2, max: 700 }).chain((bits) =>
      oddNumbers(bits).chain((n) => {
        const bases = fc.array(fc.bigInt(0n, n - 1n), { minLength: 1, maxLength: 8 });
        return fc.tuple(fc.constant(n), fc.bigInt(1n, n), bases, fc.bigInt(3n, 500n));
      }),
    );
    fc.assert(
      fc.property(cases, (operands) => expectPowers(getKernel(), ...operands)),
      { ...runs(100), examples: [[[3n, 1n, [2n], 3n]], [[9n, 9n, [3n, 0n, 1n, 8n], 9n]]] },
    );
  });

  test("pseudoprimes fool the test that they were built for, and no other", () => {
    const kernel = getKernel();
    const verdicts = (n) => [
      kernel.fermat([n])[0] === 1n,
      isStrongToAll(n, [2n], kernel),
      isLucasProbablePrime(n, kernel),
      passesRandomRounds(n, 40, kernel),
    ];
    expect(verdicts(strongPseudoprimes().next().value)).toEqual([true, true, false, false]);
    expect(verdicts(lucasPseudoprimes().next().value)).toEqual([false, false, true, false]);
    expect(verdicts(carmichaelNumbers().next().value)).toEqual([true, true, false, false]);
    expect(verdicts(carmichaelNumbers({ strong: false }).next().value)).toEqual([true, false, false, false]);
    expect(verdicts(2n ** 521n - 1n)).toEqual([true, true, true, true]);
    expect([2047n, 3277n, 4033n, 2049n].map((n) => isStrongToAll(n, [2n], kernel))).toEqual([true, true, true, false]);
    expect([989n, 3239n, 5777n, 2047n].map((n) => isLucasProbablePrime(n, kernel))).toEqual([true, true, true, false]);
  });

  test("a witness in any one lane is heard", () => {
    const kernel = getKernel();
    for (const lane of upTo(kernel.lanes)) {
      const bases = upTo(kernel.lanes).map((other) => (other === lane ? 3n : 2n));
      expect(isStrongToAll(2047n, bases, kernel)).toBe(false);
    }
  });

  test("the sieve strikes just what division would, at any depth", () => {
    const starts = fc.oneof(fc.integer({ min: 42, max: 2200 }), fc.constant(16_384)).chain(oddNumbers);
    const ranges = fc
      .tuple(fc.integer({ min: 0, max: 38 }), fc.nat(3000), fc.nat(3000))
      .map(([bits, below, width]) => ({
        from: Math.max(0, 2 ** bits - below - width),
        to: Math.max(0, 2 ** bits - below),
      }));
    const steps = fc.constantFrom(2n, 12n, 24n);
    fc.assert(
      fc.property(starts, ranges, steps, fc.nat(69), fc.boolean(), (drawn, range, step, aim, safe) => {
        const primes = Array.from(oddPrimesBetween(range.from, range.to), (run) => Array.from(run, BigInt))
          .flat()
          .filter((prime) => step % prime !== 0n);
        // A large prime would hardly ever hit so short a window by chance.
        const last = primes.at(-1) ?? 1n;
        const start = drawn - ((drawn + step * BigInt(aim)) % last) + BigInt(aim % 2);
        const expected = upTo(70).filter((i) =>
          primes.every((prime) => (start + step * BigInt(i)) % prime > (safe ? 1n : 0n)),
        );
        const struck = getKernel().sieve({ start, step, length: 70 }, { ...range, safe });
        expect([...survivors(struck, 70)]).toEqual(expected);
      }),
      runs(150),
    );
  });
}

/** What only the addon's own interface can reach: the largest sizes with short exponents, and the fullest limbs. */
export function testAddon(getAddon, getKernel, share = 1) {
  describe("at the edges of limbs and strips", () => {
    /** The last size of each number of strips that is tried, and the first of the next. */
    function edges() {
      const { strip } = getAddon();
      const counts =
        share < 1 ? [1, 2, 3, 320 / strip] : [1, 2, 3, 4, 5, 6, 7, 8, 16, 17, 320 / strip - 1, 320 / strip];
      const sizes = counts.flatMap((count) => [52 * strip * count - 4, 52 * strip * count - 3]);
      return [...sizes, 52, 53, 104, 105, 2048, 16_384].filter((bits) => bits <= MAX_NATIVE_BITS);
    }

    test("squaring and doubling is exact and stays below twice the modulus", () => {
      const addon = getAddon();
      for (const bits of edges()) {
        const limbs = limbsFor(bits, addon.strip);
        const logR = BigInt(52 * limbs);
        const [full, sparse, pattern] = extremes(bits);
        const moduli = [full, pattern, full, sparse, ...fc.sample(oddNumbers(bits), 4)].slice(0, addon.lanes);
        const values = moduli.map((n, lane) => (lane === 0 ? 2n * n - 1n : n - 1n));
        const exponents = moduli.map((_, lane) => BigInt(7 - lane));
        addon.squareAndDouble(limbs, 3, moduli, exponents, values).forEach((answer, lane) => {
          const n = moduli[lane];
          // Three squarings divide by R seven times.
          expect((answer << (7n * logR)) % n, `${bits} bits`).toBe(((values[lane] ** 8n) << exponents[lane]) % n);
          expect(answer < 2n * n).toBe(true);
        });
      }
    });

    test("powers and Lucas sequences are exact", () => {
      for (const bits of edges()) {
        for (const n of extremes(bits).slice(0, share < 1 || bits > 5000 ? 1 : 3)) {
          expectPowers(getKernel(), n, 0b1111110000001011n, [n - 1n, n - 2n, n / 3n, 1n, 0n, 2n], 7n);
        }
      }
    });

    test("whole Fermat tests are exact", () => {
      const most = share < 1 ? 600 : 2100;
      for (const bits of edges().filter((size) => size < most)) expectFermat(getKernel(), extremes(bits));
    });
  });

  test("the sieve equals the portable one over many segments, also when it has kept that range's primes", () => {
    const to = Math.round(16_000_000 * share);
    for (const [power, from] of [
      [161n, 0],
      [163n, 0],
      [163n, 1000],
    ]) {
      const window = { start: 3n ** power + 20n, step: 24n, length: 200_000 };
      expect(getKernel().sieve(window, { from, to, safe: true })).toEqual(sieve(window, { from, to, safe: true }));
    }
  });

  if (share < 1) return;
  test("a range with too many primes to keep gives what its halves give, every time", () => {
    const window = { start: 3n ** 41n + 20n, step: 24n, length: 200_000 };
    const [from, middle, to] = [2 ** 20, 290_000_000, 300_000_000];
    const halves = getKernel().sieve(window, { from, to: middle, safe: true });
    mergeStruck(halves, getKernel().sieve(window, { from: middle, to, safe: true }));
    for (let time = 0; time < 2; time++) expect(getKernel().sieve(window, { from, to, safe: true })).toEqual(halves);
  });
}
