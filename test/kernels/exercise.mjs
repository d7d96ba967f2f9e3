// Calls the addon that the argument names with the largest, the smallest and the wrong values, and prints what it
// answered. It is a process of its own, so that a crash, or a sanitizer's report, is its exit code.
import { createHash } from "node:crypto";

const addon = { exports: {} };
process.dlopen(addon, process.argv[2]);
const answers = createHash("sha256");
const totals = { answered: 0, refused: 0 };

function call(method, ...args) {
  try {
    const answer = method(...args);
    answers.update(Array.isArray(answer) ? answer.map((n) => n.toString(16)).join() : new Uint8Array(answer));
    totals.answered++;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    totals.refused++;
  }
}

const ones = (bits) => (1n << BigInt(bits)) - 1n;
const withGetter = (get) => Object.defineProperty([0n], 0, { get });

for (const kernel of Object.values(addon.exports)) {
  const { strip, squareAndDouble, power, ladder, sieve } = kernel;
  const calculations = [squareAndDouble, power, ladder];

  // Operands past what Montgomery's bounds allow give nonsense, and must do no more than that.
  for (const limbs of [strip, 2 * strip, 3 * strip, 320]) {
    for (const n of [0n, 2n, ones(52 * limbs - 4), ones(52 * limbs)]) {
      for (const steps of limbs > strip ? [0, 7] : [0, 1, 52 * limbs]) {
        for (const method of calculations) call(method, limbs, steps, [n], [n], [n, 1n], [n], [n]);
      }
    }
  }
  for (const start of [0n, 23n, ones(64), ones(52 * 320)]) {
    for (const step of [1, 2, 24]) {
      for (const length of [1, 32, 33, 5000]) call(sieve, start, step, length, true, 0, 2000);
    }
    call(sieve, start, 24, 100, true, 2 ** 38 - 20, 2 ** 38);
    call(sieve, start, 24, 100, false, 100, 5);
  }
  call(sieve, ones(200), 24, 100_000, true, 0, 8_000_000);

  const wrong = [
    ...[undefined, null, true, "10", Symbol(), {}, () => {}, new Proxy([1n], {}), new BigUint64Array(2)],
    ...[NaN, Infinity, -Infinity, -1, -0, 0.5, 7, 330, 2 ** 38 + 1, 2 ** 53, 2 ** 64, 1e300],
    ...[-1n, 10n, ones(52 * 320 + 1), ones(1_000_000)],
    ...[[], [1], ["1"], [-1n], [[1n]], Array(2), Array(9).fill(1n), Array(2 ** 32 - 1), [ones(52 * strip + 1)]],
    [ones(1_000_000)],
    withGetter(() => power(320, 1, [ones(16_000)], [1n], [1n])[0] & 1n),
    withGetter(() => BigInt(sieve(23n, 24, 1, true, 0, 9).byteLength)),
    withGetter(() => new Array(-1)),
  ];
  const calls = [
    ...calculations.map((method) => [method, [strip, 8, [101n], [200n], [5n], [1n], [1n]]]),
    [sieve, [23n, 24, 100, true, 0, 50]],
  ];
  for (const [method, good] of calls) {
    for (const place of good.keys()) {
      call(method, ...good.slice(0, place));
      for (const value of wrong) call(method, ...good.with(place, value));
    }
  }
  for (const size of [2 ** 30 + 1, 2 ** 32 + strip]) {
    call(sieve, 23n, 24, size, true, 0, 50);
    call(power, size, 8, [101n], [200n], [5n]);
    call(power, strip, size, [101n], [200n], [5n]);
  }

  // With JavaScript's stack all but used up.
  (function descend() {
    try {
      descend();
    } catch {
      power(320, 1, [ones(16_000)], [1n], [1n]);
    }
  })();
}

console.log(JSON.stringify({ ...totals, digest: answers.digest("hex") }));
