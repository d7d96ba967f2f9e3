import { bitLength } from "../integers/bits.ts";
import type { Integer } from "../integers/basics.ts";
import { checkRounds } from "./miller-rabin.ts";
import { passesMillerRabin } from "./is-prime.ts";
import { withFallback } from "../this-thread.ts";
import { type AnyWorker, connect, nodeThreads } from "../threads.ts";
import { smallFactor } from "./trial-division.ts";

/** Up to these sizes the test takes about as long as starting a worker. Node has OpenSSL's help. */
const MAX_INLINE_BITS = { node: 2048, browser: 1024 };

export interface PrimalityTask {
  n: bigint;
  rounds: number;
}

/**
 * bigint-crypto-utils' test: trial division, then Miller–Rabin with random bases. Any composite passes with probability
 * under 4^−iterations. A long test runs in a worker, or on this thread where none can start.
 */
export function isProbablyPrime(w: Integer, iterations = 16, disableWorkers = false): Promise<boolean> {
  const n = BigInt(w);
  if (n < 0n) throw new RangeError("w MUST be >= 0");
  checkRounds(iterations, 1);
  const here = (): boolean => passesMillerRabin(n, iterations);
  if (disableWorkers || bitLength(n) <= MAX_INLINE_BITS[nodeThreads() ? "node" : "browser"] || smallFactor(n))
    return Promise.resolve(here());
  const worker = withFallback<PrimalityTask, boolean>(() => connect(startWorker()), here);
  return worker.call({ n, rounds: iterations }).finally(worker.close);
}

function startWorker(): AnyWorker {
  const node = nodeThreads();
  // Browser bundlers find a worker's code only from the second form, written out in full.
  if (node) return new node.Worker(new URL("./primality.worker.ts", import.meta.url));
  return new Worker(new URL("./primality.worker.ts", import.meta.url), { type: "module" });
}
