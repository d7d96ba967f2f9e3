import { syncBuiltinESMExports } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import threads from "node:worker_threads";
import fc from "fast-check";

fc.configureGlobal({ seed: 1776 });

const bundleOf = (source: URL) =>
  path.join(process.env.TEST_WORKERS!, `${path.relative(".", fileURLToPath(source))}.cjs`);

/** Starts a worker from the bundle that setup-workers.ts has made of its source. */
threads.Worker = class extends threads.Worker {
  constructor(file: URL, options?: threads.WorkerOptions) {
    super(`${file}`.endsWith(".worker.ts") ? bundleOf(file) : file, options);
  }
};
syncBuiltinESMExports();
