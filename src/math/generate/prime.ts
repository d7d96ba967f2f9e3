import { checkRounds } from "../primality/miller-rabin.ts";
import { withFallback } from "../this-thread.ts";
import { type AnyWorker, coreCount, nodeThreads } from "../threads.ts";
import { createWorkerPool } from "../worker-pool.ts";
import { type PrimeTask, tryForPrime } from "./find-prime.ts";

/** A smaller prime is found sooner than a worker starts. */
const MIN_WORKER_BITS = 513;
const MAX_WORKERS = 16;

function taskFor(bits: number, rounds: number): PrimeTask {
  if (bits < 1) throw new RangeError("bitLength MUST be > 0");
  if (!Number.isSafeInteger(bits)) throw new RangeError(`bitLength MUST be a whole number, not ${bits}`);
  if (bits === 1) throw new RangeError("No prime has 1 bit");
  checkRounds(rounds);
  return { bits, rounds };
}

/** A secret random prime of exactly `bitLength` bits. It passes Baillie–PSW and `iterations` random Miller–Rabin rounds. */
export function primeSync(bitLength: number, iterations = 16): bigint {
  return findPrime(taskFor(bitLength, iterations));
}

/** As {@link primeSync}, with a worker on every core but one. Where no worker can start, it works on this thread. */
export function prime(bitLength: number, iterations = 16): Promise<bigint> {
  const task = taskFor(bitLength, iterations);
  if (bitLength < MIN_WORKER_BITS) return Promise.resolve(findPrime(task));
  const workers = withFallback(() => createWorkerPool<PrimeTask, bigint | undefined>(startWorker), tryForPrime);
  async function keepTrying(): Promise<bigint> {
    return (await workers.call(task)) ?? keepTrying();
  }
  const length = Math.max(1, Math.min(coreCount() - 1, MAX_WORKERS));
  return Promise.race(Array.from({ length }, keepTrying)).finally(() => void workers.close());
}

function startWorker(): AnyWorker {
  const node = nodeThreads();
  // Browser bundlers find a worker's code only from the second form, written out in full.
  if (node) return new node.Worker(new URL("./prime.worker.ts", import.meta.url));
  return new Worker(new URL("./prime.worker.ts", import.meta.url), { type: "module" });
}

function findPrime(task: PrimeTask): bigint {
  for (;;) {
    const found = tryForPrime(task);
    if (found) return found;
  }
}
