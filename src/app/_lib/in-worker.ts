import { type Remote, wrap } from "comlink";

/** Runs one job in a new worker. Aborting ends the worker, which is the only way to interrupt a long bigint operation. */
export function inWorker<Api, Result>(
  worker: Worker,
  job: (api: Remote<Api>) => Promise<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  return new Promise<Result>((resolve, reject) => {
    signal?.addEventListener("abort", () => reject(signal.reason), { once: true });
    worker.onerror = () =>
      reject(new Error("A part of this page failed to load. Check your connection, and try again."));
    job(wrap<Api>(worker)).then(resolve, reject);
  }).finally(() => worker.terminate());
}
