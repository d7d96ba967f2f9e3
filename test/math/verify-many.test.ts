import { getDiffieHellman } from "node:crypto";
import { expect, test } from "vitest";
import { verifySafePrime } from "../../src/math/index.ts";
import { verifyInOrder } from "../../src/math/primality/verify-many.ts";

const standard = (name) => BigInt(`0x${getDiffieHellman(name).getPrime("hex")}`);

async function all(verdicts) {
  const results = [];
  for await (const verdict of verdicts) results.push(verdict);
  return results;
}

test("verdicts keep the order of the numbers, though slow ones stand before quick ones", async () => {
  const quick = Array.from({ length: 3000 }, (_, i) => BigInt(i));
  const slow = standard("modp16");
  const primes = [23n, slow, slow + 2n, slow, ...quick, standard("modp14"), ...quick];
  async function* slowly() {
    yield* primes;
  }
  const expected = primes.map((prime) => ({ prime, verdict: verifySafePrime(prime) }));
  expect(await all(verifyInOrder(slowly()))).toEqual(expected);
});

test("a worker's failure is thrown, and gives no verdict", async () => {
  await expect(all(verifyInOrder([2n ** 9000n + 1n], { rounds: 0.5 }))).rejects.toThrow(/rounds/);
});
