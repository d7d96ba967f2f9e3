import { startMining } from "../../miner/node.ts";
import { createDisplay } from "../mining/display.ts";
import { onInterrupt } from "../mining/interrupts.ts";
import type { Parameters } from "./parameters.ts";

/**
 * OpenSSL picks p so that its generator is a square, and so has order q. Every find is 23 modulo 24, which suits
 * 2 and 3. For 5 it must be 59 modulo 60, as one in three is.
 */
function suits(generator: bigint, prime: bigint): boolean {
  return generator !== 5n || prime % 60n === 59n;
}

export async function generate(bits: number, generator: bigint, quiet: boolean): Promise<Parameters> {
  const display = quiet ? undefined : createDisplay();
  const leave = (exitCode: number): void => {
    display?.clear();
    process.exit(exitCode);
  };
  // As a container's first process, this one would otherwise ignore signals.
  onInterrupt(leave, leave);

  let found: Parameters | undefined;
  while (!found || !suits(generator, found.p)) {
    const mining = startMining({
      bits,
      onFind: ({ prime, seed }) => (found = { p: prime, g: generator, seed }),
      onProgress: display?.show,
    });
    await mining.done.finally(display?.clear);
  }
  return found;
}
