import { setMaxListeners } from "node:events";
import { Worker } from "node:worker_threads";
import type { SafePrimeVerdict } from "../../math/primality/safe-prime.ts";
import type { Certificate, CertificateVerdict } from "../../math/proof/certificate.ts";
import { createWorkerPool } from "../../math/worker-pool.ts";
import { GermainError } from "../../protocol/errors.ts";
import { createKeyedQueue, type KeyedQueue } from "../keyed-queue.ts";

export interface LaneOptions {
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

export interface Task extends Sender {
  prime: bigint;
  rounds: number;
}

/** What a worker is sent, and what it answers. */
export type Work = Pick<Task, "prime" | "rounds"> | { certificate: Certificate };
type Verdict = SafePrimeVerdict | CertificateVerdict;

interface Job extends Sender {
  work: Work;
  running: boolean;
  resolve(verdict: Verdict): void;
  reject(error: unknown): void;
}

export interface Lane {
  /** For the checks that come before a job. */
  inTurn: KeyedQueue;
  /** Throws `busy` if this client's next job would be refused. */
  requireRoom(client: string): void;
  run(task: Task): Promise<SafePrimeVerdict>;
  checkCertificate(certificate: Certificate, sender: Sender): Promise<CertificateVerdict>;
  close(): Promise<void>;
}

const clientLeft = (): GermainError =>
  new GermainError("busy", "The request was dropped, because its client had left.", 1);

/** A bounded queue in front of some worker threads. Clients take turns, however many jobs each has sent. */
export function createLane({ threads, capacity, clientCapacity, retryAfter, background }: LaneOptions): Lane {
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

  async function runJob(job: Job): Promise<void> {
    job.running = true;
    sendToBack(job.client);
    try {
      // A short job ends sooner than a new thread starts.
      job.resolve(await pool.call(job.work, background ? job.signal : undefined));
    } catch (error) {
      job.reject(job.signal?.aborted ? clientLeft() : error);
    }
    jobs = jobs.filter((other) => other !== job);
    sendToBack(job.client);
    dispatch();
  }

  function dispatch(): void {
    const next = jobs.filter((job) => job.running).length < threads && jobs.find((job) => !job.running);
    if (next) void runJob(next);
  }

  function enqueue(work: Work, { client, signal }: Sender): Promise<Verdict> {
    return new Promise((resolve, reject) => {
      if (signal?.aborted) throw clientLeft();
      requireRoom(client);
      const job: Job = { work, client, signal, running: false, resolve, reject };
      // The calls of a batch share one signal.
      if (signal) setMaxListeners(Infinity, signal);
      signal?.addEventListener("abort", () => {
        if (job.running) return;
        jobs = jobs.filter((other) => other !== job);
        reject(clientLeft());
      });
      jobs.push(job);
      dispatch();
    });
  }

  return {
    inTurn: createKeyedQueue(),
    requireRoom,
    run: ({ prime, rounds, ...sender }) => enqueue({ prime, rounds }, sender) as Promise<SafePrimeVerdict>,
    checkCertificate: (certificate, sender) => enqueue({ certificate }, sender) as Promise<CertificateVerdict>,
    close: pool.close,
  };
}
