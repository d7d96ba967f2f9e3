import type { Command } from "commander";
import { DEFAULT_ROUNDS } from "../../math/primality/safe-prime.ts";
import type * as Operations from "../../server/admin/operations.ts";
import { readLines, writeLines } from "../backup-file.ts";
import { reportFailure } from "../failure.ts";
import { wholeNumber } from "../options.ts";
import { counted, print, printJson, remark } from "../print.ts";

const PROGRESS_MS = 10_000;
const SUBJECT = "its fingerprint, or its value in decimal or 0x hex";
const HELP = `
These go straight to the database that DATABASE_URL or GERMAIN_DATA_DIR names, whether or not a server is running.

Examples:
  germain admin backup germain.backup
  germain admin backup - | gzip > germain.backup.gz
  DATABASE_URL=postgresql://germain@db/germain germain admin restore germain.backup
  germain admin clear-note 5fb129c10e5f09aa4b491302
  germain admin audit --rounds 32`;

/** The server's code loads only when it is needed. */
async function run(work: (operations: typeof Operations) => Promise<void>): Promise<void> {
  try {
    await work(await import("../../server/admin/operations.ts"));
  } catch (error) {
    // Interrupted work may still hold threads and connections.
    process.exit(reportFailure(error));
  }
}

async function audit(
  operations: typeof Operations,
  options: { rounds: number; countsOnly?: boolean; json?: boolean },
): Promise<void> {
  let problems = 0;
  let lastProgress = Date.now();
  const primes = await operations.audit(
    options.countsOnly ? null : options.rounds,
    (problem) => {
      problems++;
      if (options.json) printJson({ problem });
      else print(problem);
    },
    (verified, total) => {
      if (Date.now() - lastProgress < PROGRESS_MS) return;
      lastProgress = Date.now();
      remark(`Verified ${verified} of ${total}.`);
    },
  );
  if (options.json) printJson({ primes, problems });
  else print(`Audited ${counted(primes, "prime")}: ${counted(problems, "problem")}.`);
  process.exitCode = problems > 0 ? 1 : 0;
}

export function register(program: Command): void {
  const admin = program
    .command("admin")
    .description("Back up, restore, moderate and audit a registry that you run.")
    .addHelpText("after", HELP);

  admin
    .command("backup")
    .description("Write the whole registry, ownership included, as it is at one moment.")
    .argument("<file>", "a file, or - for standard output")
    .option("--force", "replace the file if it exists", false)
    .action((file: string, { force }: { force: boolean }) =>
      run(async ({ backUpTo }) =>
        remark(`Backed up ${counted(await backUpTo((lines) => writeLines(file, lines, force)), "prime")}.`),
      ),
    );

  admin
    .command("restore")
    .description("Fill an empty registry from a backup: all of it, or nothing.")
    .argument("<file>", "a file, or - for standard input")
    .action((file: string) =>
      run(async ({ restoreFrom }) => remark(`Restored ${counted(await restoreFrom(readLines(file)), "prime")}.`)),
    );

  admin
    .command("remove")
    .description("Delete a prime, with its note and ownership.")
    .argument("<prime>", SUBJECT)
    .action((name: string) => run(async ({ remove }) => remark(`Removed ${await remove(name)}.`)));

  admin
    .command("clear-note")
    .description("Delete a prime's note.")
    .argument("<prime>", SUBJECT)
    .action((name: string) => run(async ({ eraseNote }) => remark(`Cleared the note of ${await eraseNote(name)}.`)));

  admin
    .command("audit")
    .description("Verify every stored prime and seed again, and recount. Exits with 1 if anything is wrong.")
    .option(
      "--rounds <n>",
      "Miller–Rabin rounds with random bases, on top of Baillie–PSW",
      wholeNumber(0, 1000),
      DEFAULT_ROUNDS,
    )
    .option("--counts-only", "leave out the primality tests, which take most of the time")
    .option("--json", "print one JSON object for each problem, and one for the totals")
    .action((options: Parameters<typeof audit>[1]) => run((operations) => audit(operations, options)));
}
