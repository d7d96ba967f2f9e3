// The benchmarks run through tsx. Worker threads inherit this preload, so that they too can start from source.
import { isMainThread } from "node:worker_threads";

if (!isMainThread) (await import("tsx/esm/api")).register();
