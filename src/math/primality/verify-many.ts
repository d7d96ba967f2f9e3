import { bitLength } from "../integers/bits.ts";
import { coreCount, nodeThreads } from "../threads.ts";
import { createWorkerPool } from "../worker-pool.ts";
import { DEFAULT_ROUNDS, type SafePrimeVerdict, verifySafePrime, type VerifyOptions } from "./safe-prime.ts";

/** A batch is about this much work, counted in 2048-bit verifications: enough to be worth a message. */
const BATCH_WORK = 1;
const MAX_BATCH = 256;
/** Less work than this, in all, is done sooner than a worker starts. */
const MAX_INLINE_WORK = 8;
/** Batches that may wait behind a slow one, for each thread. */
const LOOKAHEAD = 16;

export interface VerifyTask {
  primes: bigint[];
  rounds: number;
}

export interface Verified {
  prime: bigint;
  verdict: SafePrimeVerdict;
}

type Primes = Iterable<bigint> | AsyncIterable<bigint>;

export function verifyBatch({ primes, rounds }: VerifyTask): Verified[] {
  return primes.map((prime) => ({ prime, verdict: verifySafePrime(prime, { rounds }) }));
}

async function* inBatches(source: Primes, rounds: number): AsyncGenerator<{ primes: bigint[]; work: number }> {
  let batch = { primes: [] as bigint[], work: 0 };
  for await (const prime of source) {
    batch.primes.push(prime);
    batch.work += (bitLength(prime) / 2048) ** 2 * (1 + rounds / 24);
    if (batch.work < BATCH_WORK && batch.primes.length < MAX_BATCH) continue;
    yield batch;
    batch = { primes: [], work: 0 };
  }
  if (batch.primes.length > 0) yield batch;
}

/** {@link verifySafePrime} for each number, on all of Node's cores. The verdicts come in the order of the numbers. */
export async function* verifyInOrder(
  source: Primes,
  { rounds = DEFAULT_ROUNDS }: VerifyOptions = {},
): AsyncGenerator<Verified> {
  const threads = coreCount();
  const { Worker } = nodeThreads()!;
  const pool = createWorkerPool<VerifyTask, Verified[]>(
    () => new Worker(new URL("./verify-many.worker.ts", import.meta.url)),
    { size: threads },
  );
  const underWay: Promise<Verified[]>[] = [];
  let workSoFar = 0;
  try {
    for await (const { primes, work } of inBatches(source, rounds)) {
      workSoFar += work;
      if (workSoFar <= MAX_INLINE_WORK) {
        yield* verifyBatch({ primes, rounds });
        continue;
      }
      const answer = pool.call({ primes, rounds });
      // A failure is thrown below, in its turn.
      answer.catch(() => undefined);
      underWay.push(answer);
      if (underWay.length >= LOOKAHEAD * threads) yield* await underWay.shift()!;
    }
    for (const answer of underWay) yield* await answer;
  } finally {
    void pool.close();
  }
}
