// Doing a worker's tasks without one.
import type { Thread } from "./threads.ts";

/** Stands in for a worker. Signals and timers get a turn between its tasks. */
export function thisThread<Task, Answer>(perform: (task: Task) => Answer): Thread<Task, Answer> {
  let closed = false;
  return {
    async call(task) {
      await new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));
      return closed ? new Promise(() => {}) : perform(task);
    },
    close: async () => void (closed = true),
  };
}

/** Uses a worker until it fails, and then this thread: a page may forbid workers, or a bundle leave their files behind. */
export function withFallback<Task, Answer>(
  start: () => Thread<Task, Answer>,
  perform: (task: Task) => Answer,
): Thread<Task, Answer> {
  const here = thisThread(perform);
  let worker: Thread<Task, Answer>;
  try {
    worker = start();
  } catch {
    return here;
  }
  let current = worker;
  return {
    call: (task) => current.call(task).catch(() => (current = here).call(task)),
    async close() {
      current = here;
      await Promise.all([here.close(), worker.close()]);
    },
  };
}
