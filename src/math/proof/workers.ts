import { unlessAborted } from "../controls.ts";
import { threadCount } from "../search/limits.ts";
import { thisThread, withFallback } from "../this-thread.ts";
import type { AnyWorker } from "../threads.ts";
import { createWorkerPool } from "../worker-pool.ts";
import type { ProofControls } from "./certificate.ts";

export interface Workers<Task, Answer> {
  threads: number;
  run(task: Task): Promise<Answer>;
}

/** Less work than this is done sooner than a worker starts. */
const MAX_INLINE_SECONDS = 0.02;

export interface Work<Task, Answer> {
  startWorker(): AnyWorker;
  /** What a worker does. It runs on this thread where none can start. */
  perform(task: Task): Answer;
  /** About how long all of it takes. */
  seconds: number;
}

/** Lends workers to `job` until it ends or is aborted. */
export async function withWorkers<Task, Answer, Result>(
  { startWorker, perform, seconds }: Work<Task, Answer>,
  { signal, threads: asked }: ProofControls,
  job: (workers: Workers<Task, Answer>) => Promise<Result>,
): Promise<Result> {
  const threads = threadCount(asked);
  signal?.throwIfAborted();
  const { call, close } =
    seconds < MAX_INLINE_SECONDS
      ? thisThread(perform)
      : withFallback(() => createWorkerPool<Task, Answer>(startWorker, { size: threads }), perform);
  return unlessAborted(job({ threads, run: call }), signal).finally(close);
}
