import { Command, CommanderError } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { reportFailure } from "./failure.ts";

const COMMANDS = ["mine", "verify", "get", "submit", "show", "note", "rekey", "keys", "calc", "serve", "admin"];

interface CommandModule {
  register(program: Command): void;
}

const program = new Command("germain")
  .description("Find, check, claim and download safe primes.")
  .version(manifest.version)
  .showHelpAfterError("Add --help for usage and examples.")
  .exitOverride()
  .addHelpText(
    "after",
    `
Examples:
  germain mine --bits 2048 --format pem --out dhparam.pem
  germain verify dhparam.pem
  germain submit dhparam.pem --server https://primes.example.org
  germain get --bits 2048 --format pem --server https://primes.example.org`,
  );

// Loading the named command alone keeps start-up short.
const named = COMMANDS.filter((name) => name === process.argv[2]);
for (const name of named.length > 0 ? named : COMMANDS) {
  const command = (await import(`./commands/${name}.ts`)) as CommandModule;
  command.register(program);
}

// A closed pipe, as in `germain mine | head -1`, is the reader saying that it has enough.
process.stdout.on("error", (error: NodeJS.ErrnoException) =>
  process.exit(error.code === "EPIPE" ? 0 : reportFailure(error)),
);

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = error instanceof CommanderError ? (error.exitCode === 0 ? 0 : 2) : reportFailure(error);
}
