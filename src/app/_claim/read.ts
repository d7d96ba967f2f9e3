import type { Remote } from "comlink";
import { inWorker } from "../_lib/in-worker.ts";
import type { Reader, Reading } from "./reader.worker.ts";

/** Finds the numbers in pasted text or a file, off the page's thread. */
export function readCandidates(input: string | File, signal?: AbortSignal): Promise<Reading> {
  return inWorker(
    new Worker(new URL("./reader.worker.ts", import.meta.url)),
    (read: Remote<Reader>) => read(input),
    signal,
  );
}
