import { once, setMaxListeners } from "node:events";
import { Worker } from "node:worker_threads";
import type { SafePrimeVerdict } from "../../math/primality/safe-prime.ts";
import { GermainError } from "../../protocol/errors.ts";
import { createTurnstile, type Turnstile } from "./turnstile.ts";

export interface LaneOptions {
  threads: number;
  /** The most jobs that may wait or run, in all and for one client. */
  capacity: number;
  clientCapacity: number;
  retryAfter: number;
  /** For long jobs: they yield the processor, and are cut short when their client leaves. */
  background: boolean;
}

export interface Task {
  prime: bigint;
  rounds: number;
  client: string;
  signal?: AbortSignal;
}

interface Job extends Task {
  running: boolean;
  resolve(verdict: SafePrimeVerdict): void;
  reject(error: unknown): void;
}

export interface Lane {
  /** For the checks that come before a job. */
  inTurn: Turnstile;
  /** Throws `busy` if this client's next job would be refused. */
  requireRoom(client: string): void;
  run(task: Task): Promise<SafePrimeVerdict>;
  close(): Promise<void>;
}

const left = (): GermainError => new GermainError("busy", "The request was dropped, because its client had left.", 1);

/** A bounded queue in front of some worker threads. Clients take turns, however many jobs each has sent. */
export function createLane({ threads, capacity, clientCapacity, retryAfter, background }: LaneOptions): Lane {
  let jobs: Job[] = [];
  const idle: Worker[] = [];
  let working = 0;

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

  async function work(job: Job): Promise<void> {
    job.running = true;
    working++;
    sendToBack(job.client);
    let worker = idle.pop();
    try {
      worker ??= new Worker(new URL("./verify.worker.ts", import.meta.url), { workerData: { background } });
      worker.postMessage({ prime: job.prime, rounds: job.rounds });
      // A short job ends sooner than a new thread starts.
      const [verdict] = (await once(worker, "message", { signal: background ? job.signal : undefined })) as [
        SafePrimeVerdict,
      ];
      worker.unref();
      idle.push(worker);
      job.resolve(verdict);
    } catch (error) {
      await worker?.terminate();
      job.reject(job.signal?.aborted ? left() : error);
    }
    jobs = jobs.filter((other) => other !== job);
    sendToBack(job.client);
    working--;
    dispatch();
  }

  function dispatch(): void {
    const next = working < threads && jobs.find((job) => !job.running);
    if (next) void work(next);
  }

  return {
    inTurn: createTurnstile(),
    requireRoom,

    run: (task) =>
      new Promise((resolve, reject) => {
        if (task.signal?.aborted) throw left();
        requireRoom(task.client);
        const job: Job = { ...task, running: false, resolve, reject };
        // The calls of a batch share one signal.
        if (task.signal) setMaxListeners(Infinity, task.signal);
        task.signal?.addEventListener("abort", () => {
          if (job.running) return;
          jobs = jobs.filter((other) => other !== job);
          reject(left());
        });
        jobs.push(job);
        dispatch();
      }),

    async close() {
      await Promise.all(idle.splice(0).map((worker) => worker.terminate()));
    },
  };
}
