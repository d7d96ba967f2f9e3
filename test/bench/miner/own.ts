import { bigintModPow, modPow } from "../../../src/math/integers/mod-pow.ts";
import { simdFermat } from "../../../src/math/kernels/wasm/fermat.ts";
import { loadSimd } from "../../../src/math/kernels/wasm/module.ts";
import { seedTarget } from "../../../src/protocol/seed.ts";
import { openMinerPage } from "../../miner/chromium.ts";
import { mine, startMine } from "../../miner/run-mine.ts";
import { figure, meanOf, need, report, verdict, wallSeconds, withInterval } from "./measure.ts";

/** A seed fixes the candidates, so both sides of a comparison do the same work, and luck plays no part. */
const SEEDS = ["bench-1", "bench-2", "bench-3", "bench-4", "bench-5", "bench-6"];

const inTerminal =
  (threads, count = 1) =>
  async (seed) =>
    (await mine("--bits", 2048, "--seed", seed, "--threads", threads, "--count", count)).stdout.trim();

/** The wall times of two ways to a seed's first 2048-bit primes, and the first's over the second's. */
async function compare(ways) {
  const pairs = [];
  for (const seed of SEEDS) {
    const [primes, seconds] = [[], []];
    for (const way of ways) seconds.push(await wallSeconds(async () => primes.push(await way(seed))));
    if (!primes[0] || primes[0] !== primes[1]) throw new Error(`The seed ${seed} gave two different results.`);
    pairs.push(seconds);
  }
  const [first, second] = [0, 1].map((side) => meanOf(pairs.map((pair) => pair[side])).value);
  const value = first / second;
  // The error of a ratio of paired means is that of what each pair leaves unexplained.
  return { first, second, ratio: { ...meanOf(pairs.map(([a, b]) => first + a - value * b)), value } };
}

export async function threads() {
  const rows = {};
  for (const count of [1, 5]) {
    const { first, second, ratio } = await compare([inTerminal(1, count), inTerminal(2, count)]);
    rows[`--count ${count}`] = {
      one: figure(first / count),
      two: figure(second / count),
      gain: withInterval(ratio),
      target: `at least 1.7: ${verdict(ratio.value >= 1.7)}`,
    };
  }
  report(`Threads: wall seconds a prime at 2048 bits, start-up included, over the same ${SEEDS.length} seeds`, rows);
}

export async function chromium() {
  if (!need("chromium")) return;
  const tab = await openMinerPage();
  const inTab = async (seed) => String(await tab.mine({ bits: 2048, seed, threads: 1 }));
  const { first, second, ratio } = await compare([inTab, inTerminal(1)]).finally(tab.close);
  report(`Chromium: wall seconds a prime at 2048 bits on one thread, over the same ${SEEDS.length} seeds`, {
    Chromium: { result: figure(first) },
    "germain mine": { result: figure(second) },
    ratio: { result: withInterval(ratio), target: `at most 1.6: ${verdict(ratio.value <= 1.6)}` },
  });
}

export async function memory() {
  const hook = `process.on("exit", () => console.error("peak " + process.resourceUsage().maxRSS))`;
  const search = startMine(["--bits", 4096, "--seed", SEEDS[0], "--threads", 2], {
    NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(hook)}`,
  });
  await search.until("stderr", /(candidates? tested[^]*){3}|Found/);
  search.child.kill("SIGINT");
  const megabytes = (1024 * [...(await search.result).stderr.matchAll(/peak (\d+)/g)].at(-1)[1]) / 1e6;
  report("Memory: a 4096-bit search on two threads, through its sieve and 20 seconds of tests", {
    "peak resident MB": { result: figure(megabytes), target: `under 300: ${verdict(megabytes < 300)}` },
  });
}

export function kernels() {
  const simd = loadSimd();
  const ways = {
    BigInt: (moduli) => moduli.map((n) => bigintModPow(2n, n - 1n, n)),
    "WebAssembly SIMD": (moduli) => simdFermat(simd, moduli),
    OpenSSL: (moduli) => moduli.map((n) => modPow(2n, n - 1n, n)),
  };
  const rows = {};
  for (const bits of [256, 512, 1024, 2048, 3072, 4096]) {
    const moduli = SEEDS.slice(0, 4).map((seed) => seedTarget(seed, bits) | 1n);
    rows[bits] = {};
    for (const [name, way] of Object.entries(ways)) {
      let quickest = Infinity;
      for (let round = 0, began = performance.now(); round < 3 || performance.now() - began < 300; round++) {
        const before = performance.now();
        way(moduli);
        quickest = Math.min(quickest, performance.now() - before);
      }
      rows[bits][name] = figure(quickest / moduli.length);
    }
  }
  report("Kernels in Node: milliseconds for one Fermat test, in the quickest round", rows);
}
