// germain/math beside bigint-crypto-utils, at 2048 bits. --scale=X takes X times the default number of samples.
import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import { SAMPLE_PRIMES } from "./math/sample-primes.ts";
import { figure, meanOf, ratioOf, report, run, verdict, withInterval } from "./miner/measure.ts";

const TARGET = 4;
const TURNS = 4;
/** Calls in a turn. The time to find a prime varies about as much as its mean. */
const CALLS = { modPow: 40, "isProbablyPrime, workers disabled": 4, isProbablyPrime: 4, primeSync: 8, prime: 8 };

const scale = Number(parseArgs({ strict: false, options: { scale: { type: "string" } } }).values.scale ?? 1);

async function time(library, job, calls) {
  const count = Math.max(1, Math.round(calls * scale));
  return JSON.parse(
    (
      await run(process.execPath, [
        "test/bench/math/time.mjs",
        library,
        job,
        String(count),
        String(SAMPLE_PRIMES[2048]),
      ])
    ).stdout,
  );
}

const rows = {};
for (const [job, calls] of Object.entries(CALLS)) {
  // Both start a worker on every core but one. Theirs counts cores that the process may not use, and needs two.
  if (job === "prime" && (cpus().length < 2 || cpus().length !== availableParallelism())) {
    console.log("Skipped: prime, since the two libraries would not use the same number of threads here.");
    continue;
  }
  const [theirs, ours] = [[], []];
  // They take turns, so that a change in the machine's pace falls on both.
  for (let turn = 0; turn < TURNS; turn++) {
    theirs.push(...(await time("bigint-crypto-utils", job, calls)));
    ours.push(...(await time("germain/math", job, calls)));
  }
  const ratio = ratioOf(meanOf(theirs), meanOf(ours));
  rows[job] = {
    calls: ours.length,
    "bigint-crypto-utils": figure(meanOf(theirs).value),
    "germain/math": figure(meanOf(ours).value),
    "times faster": withInterval(ratio),
    target: `at least ${TARGET}: ${verdict(ratio.value >= TARGET)}`,
  };
}
report("2048 bits: mean CPU milliseconds a call, on all threads. Brackets are 95% confidence intervals.", rows);
console.log("isProbablyPrime is given a prime. Both libraries run trial division and 16 Miller–Rabin rounds on it.");
