// Where a search's tasks can run.
import { withFallback } from "../this-thread.ts";
import { type AnyWorker, connect, nodeThreads, type Thread } from "../threads.ts";
import { createWorkerPool } from "../worker-pool.ts";
import { type Answer, perform, type Task } from "./tasks.ts";

export type SearchWorker = Thread<Task, Answer>;

/** Gives a search one of its `total` workers. */
export type WorkerSource = (total: number) => SearchWorker;

function startWorker(): AnyWorker {
  const node = nodeThreads();
  // Browser bundlers find a worker's code only from the second form, written out in full.
  if (node) return new node.Worker(new URL("./search.worker.ts", import.meta.url));
  return new Worker(new URL("./search.worker.ts", import.meta.url), { type: "module" });
}

/** A worker that ends with its search. */
export const newWorker = (): SearchWorker => connect(startWorker());

const pool = /* @__PURE__ */ createWorkerPool<Task, Answer>(startWorker, { idleMs: 3000 });

/** A worker that is kept for the next search: starting one takes longer than finding a 1024-bit prime. */
export const pooledWorker = (): SearchWorker => withFallback(pool.borrow, perform);
