import { type Command, Option } from "commander";
import { expectedSeconds, type Find, startMining } from "../../miner/miner.ts";
import { MIN_DH_BITS } from "../../protocol/limits.ts";
import { UsageError } from "../failure.ts";
import { checkWritable, tryStat, writeOutput } from "../files.ts";
import { startDisplay } from "../mining/display.ts";
import { onInterrupt } from "../mining/interrupts.ts";
import { addToJournal, closeJournal, journalOf, readJournal } from "../mining/journal.ts";
import { threadsOption, wholeNumber } from "../options.ts";
import { encodePrime, MAX_SSHD_BITS, sizeWarnings } from "../output/primes.ts";
import { counted, isStandardOutput, remark } from "../output/print.ts";
import { describeDuration } from "../output/progress.ts";

const DEFAULT_SIZES = [3072, 4096];
const MAX_COUNT = 10_000;
const HEADING = "# Time Type Tests Tries Size Generator Modulus\n";

interface Options {
  out: string;
  bits: number[];
  count: number;
  threads?: number;
  quiet?: boolean;
}

type FindsBySize = Map<number, Find[]>;

function sizeList(text: string): number[] {
  const sizes = text.split(",").map((size) => wholeNumber(MIN_DH_BITS, MAX_SSHD_BITS)(size.trim()));
  return [...new Set(sizes)].sort((a, b) => a - b);
}

async function checkOutput(out: string): Promise<void> {
  await checkWritable(out);
  const old = await tryStat(out);
  if (isStandardOutput(out) || (old && !old.isFile()))
    throw new UsageError('--out must name a file. To print lines, use "germain mine --format moduli".');
  await checkWritable(journalOf(out));
}

async function announce(bySize: FindsBySize, { count, threads }: Options): Promise<void> {
  const resumed = [...bySize.values()].flat().length;
  let seconds = 0;
  for (const [bits, finds] of bySize) seconds += (count - finds.length) * (await expectedSeconds({ bits, threads }));
  const work = `${counted(count, "safe prime")} ${bySize.size > 1 ? "each " : ""}of ${[...bySize.keys()].join(", ")} bits`;
  remark(`Mining ${work}. Expected time: ${describeDuration(seconds)}.`);
  if (resumed > 0) remark(`Resuming with ${resumed} of ${count * bySize.size} from an earlier run.`);
  for (const warning of new Set([...bySize.keys()].flatMap((bits) => sizeWarnings("moduli", bits)))) remark(warning);
}

async function mineMissing(bySize: FindsBySize, { out, count, threads, quiet }: Options): Promise<void> {
  const onProgress = quiet ? undefined : startDisplay();
  // Each find is on disk already, and a search has no memory that a slower end would save.
  onInterrupt((exitCode) => {
    remark("Stopped. The finds are saved: run the same command again to resume.");
    process.exit(exitCode);
  });

  for (const [bits, finds] of bySize) {
    if (finds.length === count) continue;
    const onFind = (find: Find): void => {
      addToJournal(journalOf(out), [find]);
      finds.push(find);
      if (!quiet) remark(`${bits} bits: ${finds.length} of ${count}`);
    };
    await startMining({ bits, count: count - finds.length, threads, onFind, onProgress }).done;
  }
}

async function moduli(options: Options): Promise<void> {
  const { out, count, quiet } = options;
  await checkOutput(out);
  const journal = journalOf(out);
  const earlier = readJournal(journal);
  const bySize: FindsBySize = new Map(
    options.bits.map((bits) => [bits, earlier.filter((find) => find.bits === bits).slice(0, count)]),
  );
  if (!quiet) await announce(bySize, options);
  await mineMissing(bySize, options);

  const finds = [...bySize.values()].flat();
  await writeOutput(out, Buffer.concat([Buffer.from(HEADING), ...finds.map((find) => encodePrime("moduli", find))]));
  const spare = earlier.filter((find) => !finds.includes(find));
  closeJournal(journal, spare);
  if (quiet) return;
  remark(`Wrote ${counted(finds.length, "safe prime")} to ${out}.`);
  if (spare.length > 0) remark(`${journal} keeps ${counted(spare.length, "earlier find")} for another run.`);
}

const HELP = `
Finds are saved in <file>.germain-partial as they come. After any interruption, run the same command again.

Examples:
  germain moduli --out /etc/ssh/moduli
  germain moduli --out moduli --bits 3072,4096,8192 --count 10`;

export function register(program: Command): void {
  program
    .command("moduli")
    .description("Make a moduli file for sshd, in place of both steps of ssh-keygen -M.")
    .requiredOption("--out <file>", "replace this file, once every prime is found")
    .addOption(
      new Option("--bits <sizes>", `sizes from ${MIN_DH_BITS} to ${MAX_SSHD_BITS}, with commas`)
        .argParser(sizeList)
        .default(DEFAULT_SIZES, DEFAULT_SIZES.join()),
    )
    .option("--count <n>", "how many primes of each size", wholeNumber(1, MAX_COUNT), 20)
    .addOption(threadsOption())
    .option("--quiet", "print nothing but errors")
    .addHelpText("after", HELP)
    .action(moduli);
}
