// Starting a worker takes longer than finding a 1024-bit prime, so the library keeps its workers for a little while.
import { type Member, spawnWorker } from "./crew.ts";

const IDLE_MS = 3000;

const idle = new Map<Member, ReturnType<typeof setTimeout>>();

function rest(worker: Member): void {
  const timer = setTimeout(() => {
    idle.delete(worker);
    worker.close();
  }, IDLE_MS);
  // A browser's timer is a number.
  timer.unref?.();
  idle.set(worker, timer);
}

/** A worker that goes back to the pool when it is closed, once it has finished its last task. */
export function borrowWorker(): Member {
  const [worker = spawnWorker()] = idle.keys();
  clearTimeout(idle.get(worker));
  idle.delete(worker);
  let lastCall: Promise<unknown> | undefined;
  return {
    call: (task) => (lastCall = worker.call(task)),
    close: () =>
      void Promise.resolve(lastCall).then(
        () => rest(worker),
        () => worker.close(),
      ),
  };
}
