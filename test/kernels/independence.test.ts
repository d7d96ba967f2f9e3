// A native kernel that calls everything prime must not be enough for a false verdict.
import { expect, test, vi } from "vitest";
import { isPrime, isProbablyPrime, verifySafePrime } from "../../src/math/index.ts";
import { allPrime, isRough } from "../math/pseudoprimes.ts";

vi.mock("../../src/math/kernels/native/choose.ts", () => ({
  nativeKernel: () => ({
    lanes: 8,
    sparePowers: 3,
    powers: (bases) => bases.map(() => 1n),
    lucas: (p, k, n, { bases }) => ({ terms: [2n, p], powers: bases.map(() => 1n) }),
  }),
}));

function firstFrom(start, wanted) {
  let p = start;
  while (!(isRough(p) && isRough(p >> 1n) && wanted(allPrime(p), allPrime(p >> 1n)))) p += 4n;
  return p;
}

test("p and q each face one test on other arithmetic", async () => {
  const compositeP = firstFrom(2n ** 130n + 3n, (p, q) => !p && q);
  const compositeQ = firstFrom(2n ** 130n + 3n, (p, q) => p && !q);
  expect([verifySafePrime(compositeP).failed, verifySafePrime(compositeQ).failed]).toEqual(["p", "q"]);
  expect([isPrime(compositeP), await isProbablyPrime(compositeP)]).toEqual([false, false]);
});
