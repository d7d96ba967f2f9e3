// Verification beside `openssl dhparam -check`, on the same safe primes.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { writePrime } from "../../src/formats/write.ts";
import { verifySafePrime } from "../../src/math/primality/safe-prime.ts";
import { SAMPLE_PRIMES } from "./math/sample-primes.ts";
import { cpuSeconds, figure, meanOf, need, ratioOf, report, run, verdict, withInterval } from "./miner/measure.ts";

const SIZES = [
  { bits: 2048, turns: 12, target: 5 },
  { bits: 4096, turns: 4, target: 12 },
];
/** Ours is timed over several calls, to be about as long as OpenSSL's one. */
const CALLS = 5;

function timeOurs(prime) {
  const before = process.cpuUsage();
  for (let i = 0; i < CALLS; i++) if (!verifySafePrime(prime).safe) throw new Error("A safe prime was refused.");
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000 / CALLS;
}

async function compare(openssl, file, { bits, turns, target }) {
  const prime = SAMPLE_PRIMES[bits];
  writeFileSync(file, writePrime("pem", { prime }));
  const timeOpenssl = async (...flags) =>
    1000 * (await cpuSeconds([openssl, "dhparam", "-in", file, "-noout", ...flags]));
  const [theirs, ours] = [[], []];
  // They take turns, so that a change in the machine's pace falls on both.
  for (let turn = 0; turn < turns; turn++) {
    theirs.push((await timeOpenssl("-check")) - (await timeOpenssl()));
    ours.push(timeOurs(prime));
  }
  const ratio = ratioOf(meanOf(theirs), meanOf(ours));
  return {
    "openssl dhparam -check": figure(meanOf(theirs).value),
    verifySafePrime: figure(meanOf(ours).value),
    "times faster": withInterval(ratio),
    target: `at least ${target}: ${verdict(ratio.value >= target)}`,
  };
}

const openssl = need("openssl");
if (openssl) {
  const folder = mkdtempSync(path.join(tmpdir(), "germain-bench-"));
  try {
    const rows = {};
    for (const size of SIZES)
      rows[`${size.bits} bits`] = await compare(openssl, path.join(folder, "dhparam.pem"), size);
    report(
      "Mean CPU milliseconds to verify a safe prime, without start-up. Brackets are 95% confidence intervals.",
      rows,
    );
    console.log(`${(await run(openssl, ["version"])).stdout.trim()}, Node ${process.version}.`);
    console.log("The guarantees differ. OpenSSL 3 runs 64 or 128 random Miller–Rabin rounds on each of p and q.");
    console.log("Germain runs Baillie–PSW and 2 random rounds on q, and proves p from q. See docs/verification.md.");
  } finally {
    rmSync(folder, { recursive: true });
  }
}
