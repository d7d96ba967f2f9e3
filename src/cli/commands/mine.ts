import { type Command, InvalidArgumentError, Option } from "commander";
import { type Format, FORMATS, writePrime } from "../../formats/write.ts";
import { startMining } from "../../miner/node.ts";
import { MAX_THREADS } from "../../miner/options.ts";
import type { Find } from "../../miner/search.ts";
import { MAX_MINED_BITS, MIN_MINED_BITS } from "../../miner/space.ts";
import { MIN_DH_BITS } from "../../protocol/limits.ts";
import { MIN_SEEDED_BITS, randomSeed, SEED_PATTERN, SEED_RULE } from "../../protocol/seed.ts";
import { UsageError } from "../failure.ts";
import { createDisplay, describeDuration } from "../mining/display.ts";
import { onInterrupt } from "../mining/interrupts.ts";
import { openOutput, type OutputOptions } from "../mining/output.ts";
import { noteText, wholeNumber } from "../options.ts";
import { counted, remark } from "../print.ts";
import { addRegistryOptions, type RegistryOptions } from "../registry.ts";

const MAX_COUNT = 1_000_000_000;

interface Options extends RegistryOptions, OutputOptions {
  bits: number;
  count: number;
  threads?: number;
  seed?: string;
  format: Format;
  json?: boolean;
  submit?: boolean;
  note?: string;
}

function seedText(text: string): string {
  if (!SEED_PATTERN.test(text)) throw new InvalidArgumentError(SEED_RULE);
  return text;
}

function checkOptions({ count, format, json, out, append, force, submit, note }: Options, command: Command): void {
  if (json && format !== "json") throw new UsageError(`Give --json or --format ${format}, not both.`);
  if (format === "der" && (count > 1 || append))
    throw new UsageError("A DER file holds one prime. Use --format pem for more.");
  if (format === "der" && (out ?? "-") === "-" && process.stdout.isTTY)
    throw new UsageError("DER is binary. Give --out, or redirect the output.");
  if (out === undefined && (append || force)) throw new UsageError(`--${append ? "append" : "force"} needs --out.`);
  if (!submit && note !== undefined) throw new UsageError("--note needs --submit.");
  if (!submit && command.getOptionValueSource("server") === "cli") throw new UsageError("--server needs --submit.");
}

function announce({ bits, count, format }: Options, seed: string): void {
  const seeding =
    bits >= MIN_SEEDED_BITS ? ` from the seed ${seed}` : ` (unseeded: seeds start at ${MIN_SEEDED_BITS} bits)`;
  remark(`Mining ${counted(count, "safe prime")} of ${bits} bits${seeding}`);
  if (bits < MIN_DH_BITS && ["pem", "der", "moduli"].includes(format))
    remark(`Warning: under ${MIN_DH_BITS} bits is too weak for Diffie–Hellman.`);
}

async function mine(options: Options, command: Command): Promise<void> {
  checkOptions(options, command);
  const { bits, count, threads, format, seed = randomSeed() } = options;
  const output = openOutput(options);
  const display = createDisplay();
  const report = (line: string): void => {
    display.clear();
    remark(line);
  };
  const claims = options.submit ? await (await import("../mining/claims.ts")).openClaims(options, report) : undefined;

  function onFind(find: Find): void {
    display.clear();
    claims?.add(find);
    try {
      output.write(writePrime(format, find));
    } catch (error) {
      remark(`This prime could not be saved: ${find.prime}`);
      throw error;
    }
  }

  announce(options, seed);
  const mining = startMining({ bits, count, threads, seed, onFind, onProgress: display.show });
  onInterrupt(
    (exitCode) => {
      process.exitCode = exitCode;
      report(
        `Stopping, after the candidates under test${claims ? " and the claims" : ""}. Press Ctrl-C again to end at once.`,
      );
      mining.stop();
    },
    (exitCode) => {
      mining.abort();
      if (claims) report('Any finds that are left unclaimed can go to "germain submit".');
      // A moment for the search to hand over the finds that it holds.
      setImmediate(() => process.exit(exitCode));
    },
  );

  const { ending, progress } = await mining.done.finally(display.clear);
  output.close();
  const { found, tested, seconds, rate } = progress;
  remark(
    `Found ${counted(found, "safe prime")} in ${describeDuration(seconds)}: ${counted(tested, "candidate")} tested${rate ? `, ${Math.ceil(rate)}/s` : ""}.`,
  );
  const unclaimed = (await claims?.finish()) ?? 0;
  if (ending === "exhausted")
    throw new Error(`Only ${found} safe primes of ${bits} bits are 23 modulo 24, and ${count} were asked for.`);
  if (unclaimed > 0) throw new Error(`${unclaimed} of ${counted(found, "find")} could not be claimed.`);
}

export function register(program: Command): void {
  const command = program
    .command("mine")
    .description("Find safe primes, on every core.")
    .requiredOption(
      "--bits <n>",
      `the size of each prime, from ${MIN_MINED_BITS} to ${MAX_MINED_BITS}`,
      wholeNumber(MIN_MINED_BITS, MAX_MINED_BITS),
    )
    .option("--count <n>", "how many to find", wholeNumber(1, MAX_COUNT), 1)
    .option("--threads <n>", "how many threads to use (default: all cores)", wholeNumber(1, MAX_THREADS))
    .option("--seed <seed>", "the same seed and size give the same primes (default: random)", seedText)
    .addOption(new Option("--format <format>", "how to write them").choices(FORMATS).default("dec"))
    .addOption(new Option("--json", "the same as --format json").implies({ format: "json" }))
    .option("--out <file>", "write to this new or empty file, rather than print")
    .addOption(new Option("--append", "add to the --out file if it has contents").conflicts("force"))
    .option("--force", "replace the --out file, once there is a prime to put in it")
    .option("--submit", "claim each prime in a registry, and save its key")
    .option("--note <text>", "a public note for each claim", noteText);
  addRegistryOptions(command)
    .addHelpText(
      "after",
      `
Each prime is written as it is found, and Ctrl-C loses none. Progress goes to stderr. The expected time is a mean and
not a countdown: the search has no memory. The formats pem, moduli and json carry the seed.

These primes are public group parameters. Never use one as a secret, such as a factor of an RSA key.

Examples:
  germain mine --bits 2048 --format pem --out dhparam.pem
  germain mine --bits 3072 --count 20 --format moduli --out moduli --append
  germain mine --bits 2048 --seed example.org:vpn --json
  germain mine --bits 2048 --submit --server https://primes.example.org`,
    )
    .action(mine);
}
