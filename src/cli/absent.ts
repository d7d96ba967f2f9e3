import type { Command } from "commander";
import { UsageError } from "./failure.ts";

/** What the light package registers in the place of a command that needs the server. */
export function absent(name: string): (program: Command) => void {
  return (program) => {
    program
      .command(name, { hidden: true })
      .helpOption(false)
      .allowUnknownOption()
      .allowExcessArguments()
      .action(() => {
        throw new UsageError(`"${name}" is not part of germain-tools. Install the full package, germain.`);
      });
  };
}
