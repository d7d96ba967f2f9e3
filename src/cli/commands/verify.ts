import { setImmediate as nextTurn } from "node:timers/promises";
import type { Command } from "commander";
import { bitLength, transitions } from "../../math/integers/bits.ts";
import { DEFAULT_ROUNDS, verifySafePrime } from "../../math/primality/safe-prime.ts";
import { wellKnownGroup } from "../../protocol/groups.ts";
import { isSeededBy } from "../../protocol/seed.ts";
import { reportFailure, UsageError } from "../failure.ts";
import { type InputNumber, readInput } from "../input.ts";
import { wholeNumber } from "../options.ts";
import { counted, failOnClosedPipe, print, printJson, remark } from "../print.ts";

const MAX_ROUNDS = 1000;

interface Options {
  rounds: number;
  json?: boolean;
}

/** Prints the result, and returns whether the number passed. */
function check(
  { value: prime, seed, generator, source, line, place }: InputNumber,
  { rounds, json }: Options,
): boolean {
  const verdict = verifySafePrime(prime, { rounds });
  const seeded = seed !== null && isSeededBy(prime, seed);
  const faults = [
    ...(verdict.safe ? [] : [verdict.reason]),
    ...(seed === null || seeded ? [] : [`The seed "${seed}" does not give this number.`]),
  ];
  const [bits, trans, group, reason] = [
    bitLength(prime),
    transitions(prime),
    wellKnownGroup(prime),
    faults.join(" ") || null,
  ];

  if (json) {
    printJson({ prime, safe: verdict.safe, bits, trans, seeded, seed, group, reason, source, line });
  } else {
    const headline = !verdict.safe ? "NOT a safe prime" : reason ? "safe prime with a WRONG seed" : "safe prime";
    const facts = [
      headline,
      counted(bits, "bit"),
      counted(trans, "transition"),
      ...(reason ? [] : [group ?? (seeded ? `seeded by "${seed}"` : "no seed")]),
    ];
    print(`${place}: ${facts.join(", ")}${reason ? `. ${reason}` : ""}`);
  }
  if (typeof generator === "bigint" && (generator < 2n || generator > prime - 2n)) {
    remark(`${place}: warning: the generator is not between 2 and p - 2, so these parameters are unfit for use.`);
  }
  return reason === null;
}

async function verify(inputs: string[], options: Options): Promise<void> {
  failOnClosedPipe();
  let [total, passed, unreadable] = [0, 0, false];
  for (const input of inputs) {
    const numbers = await readInput(input).catch((error: unknown) => {
      if (!(error instanceof UsageError)) throw error;
      reportFailure(error);
      unreadable = true;
      return [];
    });
    for (const number of numbers) {
      total++;
      if (check(number, options)) passed++;
      // A closed pipe is only noticed between turns.
      await nextTurn();
    }
  }
  if (total > 1 && !options.json) remark(`${passed} of ${total} passed.`);
  process.exitCode = unreadable ? 2 : passed < total ? 1 : 0;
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
    .option("--json", "print one JSON object for each number")
    .addHelpText(
      "after",
      `
It reads decimal, hex, lists, expressions, PEM, DER, OpenSSL's text, OpenSSH moduli, JSON and CSV.
It exits with 0 if every number is safe and every stated seed holds, 1 if not, and 2 for unreadable input.

Examples:
  germain verify dhparam.pem /etc/ssh/moduli
  germain verify '2^512 - 38117' --json
  openssl dhparam 2048 | germain verify -`,
    )
    .action(verify);
}
