import { type Remote, wrap } from "comlink";
import { unlessAborted } from "../../math/controls.ts";

/** Runs one job in a new worker. Aborting ends the worker, which is the only way to interrupt a long bigint operation. */
export function inWorker<Api, Result>(
  worker: Worker,
  job: (api: Remote<Api>) => Promise<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  const result = new Promise<Result>((resolve, reject) => {
    worker.onerror = () =>
      reject(new Error("A part of this page failed to load. Check your connection, and try again."));
    job(wrap<Api>(worker)).then(resolve, reject);
  });
  return unlessAborted(result, signal).finally(() => worker.terminate());
}
