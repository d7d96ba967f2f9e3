import { setMaxListeners } from "node:events";
import { Worker } from "node:worker_threads";
import { unlessAborted } from "../../math/controls.ts";
import type { SafePrimeVerdict } from "../../math/primality/safe-prime.ts";
import type { Certificate, CertificateVerdict } from "../../math/proof/certificate.ts";
import { createWorkerPool } from "../../math/worker-pool.ts";
import { GermainError } from "../../protocol/errors.ts";
import { createKeyedQueue, type KeyedQueue } from "../keyed-queue.ts";

export interface VerifyQueueOptions {
  threads: number;
  /** The most jobs that may wait or run, in all and for one client. */
  capacity: number;
  clientCapacity: number;
  retryAfter: number;
  /** For long jobs: they yield the processor, and are cut short when their client leaves. */
  background: boolean;
}

interface Sender {
  client: string;
  signal?: AbortSignal;
}

/** What a worker is sent, and what it answers. */
export type Work = { prime: bigint; rounds: number } | { certificate: Certificate };
type Verdict = SafePrimeVerdict | CertificateVerdict;

interface Job {
  client: string;
  running: boolean;
  start(): void;
}

export interface VerifyQueue {
  /** For the checks that come before a job. */
  inTurn: KeyedQueue;
  /** Throws `busy` if this client's next job would be refused. */
  requireRoom(client: string): void;
  run(task: Sender & { prime: bigint; rounds: number }): Promise<SafePrimeVerdict>;
  checkCertificate(certificate: Certificate, sender: Sender): Promise<CertificateVerdict>;
  close(): Promise<void>;
}

/** A bounded queue in front of some worker threads. Clients take turns, however many jobs each has sent. */
export function createVerifyQueue({
  threads,
  capacity,
  clientCapacity,
  retryAfter,
  background,
}: VerifyQueueOptions): VerifyQueue {
  let jobs: Job[] = [];
  const pool = createWorkerPool<Work, Verdict>(
    () => new Worker(new URL("./verify.worker.ts", import.meta.url), { workerData: { background } }),
  );

  function requireRoom(client: string): void {
    if (jobs.length >= capacity || jobs.filter((job) => job.client === client).length >= clientCapacity) {
      throw new GermainError(
        "busy",
        `Too many numbers of this size are waiting to be verified. Try again in ${retryAfter} s.`,
        retryAfter,
      );
    }
  }

  function sendToBack(client: string): void {
    jobs = [...jobs.filter((job) => job.client !== client), ...jobs.filter((job) => job.client === client)];
  }

  function startNext(): void {
    const next = jobs.filter((job) => job.running).length < threads && jobs.find((job) => !job.running);
    if (!next) return;
    next.running = true;
    sendToBack(next.client);
    next.start();
  }

  async function enqueue(work: Work, { client, signal }: Sender): Promise<Verdict> {
    const job: Job = { client, running: false, start() {} };
    try {
      signal?.throwIfAborted();
      requireRoom(client);
      // The calls of a batch share one signal.
      if (signal) setMaxListeners(Infinity, signal);
      const turn = new Promise<void>((resolve) => (job.start = resolve));
      jobs.push(job);
      startNext();
      await unlessAborted(turn, signal);
      // A short job ends sooner than a new thread starts.
      return await pool.call(work, background ? signal : undefined);
    } catch (error) {
      if (!signal?.aborted) throw error;
      throw new GermainError("busy", "The request was dropped, because its client had left.", 1);
    } finally {
      jobs = jobs.filter((other) => other !== job);
      if (job.running) sendToBack(client);
      startNext();
    }
  }

  return {
    inTurn: createKeyedQueue(),
    requireRoom,
    run: ({ prime, rounds, ...sender }) => enqueue({ prime, rounds }, sender) as Promise<SafePrimeVerdict>,
    checkCertificate: (certificate, sender) => enqueue({ certificate }, sender) as Promise<CertificateVerdict>,
    close: pool.close,
  };
}
