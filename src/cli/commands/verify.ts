import { setImmediate as nextTurn } from "node:timers/promises";
import type { Command } from "commander";
import { faultOfParameters } from "../../formats/parameters.ts";
import { bitLength, transitions } from "../../math/integers/bits.ts";
import { DEFAULT_ROUNDS, type SafePrimeVerdict } from "../../math/primality/safe-prime.ts";
import { verifyInOrder } from "../../math/primality/verify-many.ts";
import { creditOf } from "../../protocol/credit.ts";
import { wellKnownGroup } from "../../protocol/groups.ts";
import { MAX_BITS } from "../../protocol/limits.ts";
import { isSeededBy } from "../../math/dh/seed.ts";
import { reportFailure, UsageError } from "../failure.ts";
import { type InputNumber, readInput } from "../input.ts";
import { wholeNumber } from "../options.ts";
import { counted, failOnClosedPipe, print, printJson, remark } from "../print.ts";
import { Progress } from "../progress.ts";

const MAX_ROUNDS = 1000;

interface Options {
  rounds: number;
  minBits?: number;
  requireSeed?: boolean;
  json?: boolean;
}

interface Fault {
  headline: string;
  reason: string;
}

/** Every reason why a number does not pass, the gravest first. */
function faultsOf(number: InputNumber, verdict: SafePrimeVerdict, seeded: boolean, options: Options): Fault[] {
  const { value, seed } = number;
  const { minBits = 0, requireSeed } = options;
  const faults: Fault[] = [];
  const unfit = verdict.safe ? faultOfParameters(number) : null;
  if (!verdict.safe) faults.push({ headline: "NOT a safe prime", reason: verdict.reason });
  if (unfit) faults.push({ headline: "safe prime in UNFIT parameters", reason: unfit });
  if (seed !== null && !seeded)
    faults.push({ headline: "safe prime with a WRONG seed", reason: `The seed "${seed}" does not give this number.` });
  if (bitLength(value) < minBits)
    faults.push({
      headline: "safe prime that is TOO SMALL",
      reason: `It has fewer than the ${minBits} bits required.`,
    });
  if (requireSeed && seed === null)
    faults.push({ headline: "safe prime with NO seed", reason: "A seed is required, and none is stated." });
  return faults;
}

/** Prints the result, and returns whether the number passed. */
function report(number: InputNumber, verdict: SafePrimeVerdict, options: Options): boolean {
  const { value: prime, seed, source, line, place } = number;
  const seeded = seed !== null && isSeededBy(prime, seed);
  const faults = faultsOf(number, verdict, seeded, options);
  const reason = faults.map((fault) => fault.reason).join(" ") || null;
  const [bits, trans, group] = [bitLength(prime), transitions(prime), wellKnownGroup(prime)];
  const by = seeded && verdict.safe ? creditOf(seed) : null;

  if (options.json) {
    printJson({ prime, safe: verdict.safe, bits, trans, seeded, seed, by, group, reason, source, line });
  } else {
    const facts = [faults[0]?.headline ?? "safe prime", counted(bits, "bit"), counted(trans, "transition")];
    if (!reason) facts.push(group ?? (seeded ? `seeded by "${seed}"` : "no seed"));
    if (by !== null) facts.push(`found by ${by}`);
    print(`${place}: ${facts.join(", ")}${reason ? `. ${reason}` : ""}`);
  }
  return reason === null;
}

async function verify(inputs: string[], options: Options): Promise<void> {
  failOnClosedPipe();
  // All inputs share the cores, so all are read first.
  let numbers: InputNumber[] = [];
  let unreadable = false;
  for (const input of inputs) {
    try {
      numbers = numbers.concat(await readInput(input));
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      reportFailure(error);
      unreadable = true;
    }
  }

  const progress = new Progress("Checked", numbers.length);
  let [done, passed] = [0, 0];
  for await (const { verdict } of verifyInOrder(
    numbers.map(({ value }) => value),
    options,
  )) {
    progress.clear();
    if (report(numbers[done++]!, verdict, options)) passed++;
    progress.show(done);
    // A closed pipe is only noticed between turns.
    await nextTurn();
  }
  if (done > 1 && !options.json) remark(`${passed} of ${done} passed.`);
  process.exitCode = unreadable ? 2 : passed < numbers.length ? 1 : 0;
}

export function register(program: Command): void {
  program
    .command("verify")
    .description("Check that numbers are safe primes and that their seeds hold, offline.")
    .argument("<input...>", "a file, a number or expression, or - for standard input")
    .option(
      "--rounds <n>",
      "Miller–Rabin rounds with random bases, on top of Baillie–PSW",
      wholeNumber(0, MAX_ROUNDS),
      DEFAULT_ROUNDS,
    )
    .option("--min-bits <n>", "fail a number that has fewer bits", wholeNumber(1, MAX_BITS))
    .option("--require-seed", "fail a number that has no seed")
    .option("--json", "print one JSON object for each number")
    .addHelpText(
      "after",
      `
It reads PEM, DER, OpenSSH moduli, JSON, tables, tools' text, source code, lists and expressions, also in gzip or base64.
It exits with 0 if every number is safe, its generator is fit and its seed holds, 1 if not, and 2 for unreadable input.

Examples:
  germain verify dhparam.pem /etc/ssh/moduli
  germain verify dhparam.pem --min-bits 2048 --require-seed
  germain verify '2^512 - 38117' --json
  openssl dhparam 2048 | germain verify -`,
    )
    .action(verify);
}
