// `safePrime` beside Node's own generator, and in Chromium beside OpenSSL in WebAssembly, on one thread each. Flags:
//   --scale=X   X times the default number of primes
//   --only=W    node or chromium
import { generatePrime } from "node:crypto";
import { parseArgs, promisify } from "node:util";
import { loadWebAssembly } from "@bitgo/sdk-opensslbytes";
import { isSafePrime, safePrime } from "germain/math";
import { openMinerPage } from "../miner/chromium.ts";
import { runOpenssl } from "./math/openssl-in-page.mjs";
import { meanOf, need, ratioOf, report, verdict, wallSeconds, withInterval } from "./miner/measure.ts";

const options = { scale: { type: "string" }, only: { type: "string" } } as const;
const { scale = 1, only } = parseArgs({ strict: false, options }).values;

async function cpuSeconds(action) {
  const before = process.cpuUsage();
  await action();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** They take turns: one prime of theirs, then `oursATurn` of ours. */
async function compare({ bits, turns, oursATurn, target, clock, theirs, ours }) {
  async function time(find) {
    let prime;
    const seconds = await clock(async () => (prime = BigInt(await find(bits))));
    if (prime.toString(2).length !== bits || !isSafePrime(prime)) throw new Error(`Not what was asked for: ${prime}`);
    return seconds;
  }
  const [slow, quick] = [[], []];
  for (let turn = 0; turn < Math.max(3, turns * scale); turn++) {
    slow.push(await time(theirs));
    for (let i = 0; i < oursATurn; i++) quick.push(await time(ours));
  }
  const ratio = ratioOf(meanOf(slow), meanOf(quick));
  return {
    primes: `${slow.length}, ${quick.length}`,
    theirs: withInterval(meanOf(slow)),
    safePrime: withInterval(meanOf(quick)),
    "times faster": withInterval(ratio),
    target: `at least ${target}: ${verdict(ratio.value >= target)}`,
  };
}

if (only !== "chromium") {
  const sides = {
    target: 25,
    clock: cpuSeconds,
    theirs: (bits) => promisify(generatePrime)(bits, { safe: true, bigint: true }),
    ours: (bits) => safePrime(bits, { threads: 1 }),
  };
  report("Node: CPU seconds a prime, beside crypto.generatePrime({ safe: true }). Starting workers is included", {
    1024: await compare({ ...sides, bits: 1024, turns: 60, oursATurn: 5 }),
    1536: await compare({ ...sides, bits: 1536, turns: 20, oursATurn: 6 }),
  });
}

if (only !== "node" && need("chromium")) {
  const { page, close } = await openMinerPage();
  try {
    const base64 = Buffer.from(loadWebAssembly().buffer).toString("base64");
    await page.evaluate(`WebAssembly.compile(Uint8Array.from(atob("${base64}"), (c) => c.charCodeAt(0)))
      .then((module) => void (globalThis.openssl = module))`);
    const sides = {
      target: 20,
      clock: wallSeconds,
      theirs: (bits) => page.evaluate(`(${runOpenssl})(openssl, ["prime", "-generate", "-safe", "-bits", "${bits}"])`),
      ours: (bits) => page.evaluate(`secrets.safePrime(${bits}, { threads: 1 })`),
    };
    report(
      "Chromium: wall seconds a prime, beside the OpenSSL of @bitgo/sdk-opensslbytes. Starting workers is included",
      {
        1024: await compare({ ...sides, bits: 1024, turns: 40, oursATurn: 3 }),
        1536: await compare({ ...sides, bits: 1536, turns: 30, oursATurn: 3 }),
      },
    );
  } finally {
    await close();
  }
}
