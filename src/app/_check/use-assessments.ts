import { useEffect, useState } from "react";
import type { Assessment } from "../../formats/assess.ts";
import { bitLength } from "../../math/integers/bits.ts";
import { coreCount } from "../../math/threads.ts";
import { createWorkerPool } from "../../math/worker-pool.ts";
import type { Assessable } from "./assess.worker.ts";

const MAX_BATCH = 500;

const pool = createWorkerPool<Assessable[], Assessment[]>(
  () => new Worker(new URL("./assess.worker.ts", import.meta.url)),
  { idleMs: 10_000 },
);

export interface Assessments {
  /** In the order of the numbers, with gaps for those that are not tested yet. */
  results: readonly (Assessment | undefined)[];
  error?: unknown;
}

/** Where a batch ends. It is about the work of one 2048-bit number, so that progress shows often. */
function endOfBatch(numbers: readonly Assessable[], start: number): number {
  let end = start;
  for (let work = 0; work < 1 && end < numbers.length && end - start < MAX_BATCH; end++)
    work += (bitLength(numbers[end]!.value) / 2048) ** 2;
  return end;
}

/** Runs the full test and the assessment of `germain verify` on each number, in workers. A new list ends the old work. */
export function useAssessments(numbers: readonly Assessable[] | undefined): Assessments {
  const [state, setState] = useState<Assessments & { numbers: typeof numbers }>();
  useEffect(() => {
    if (!numbers) return;
    const controller = new AbortController();
    const { signal } = controller;
    const results = Array.from(numbers, (): Assessment | undefined => undefined);
    let next = 0;
    const assessBatches = async (): Promise<void> => {
      while (next < numbers.length) {
        const start = next;
        next = endOfBatch(numbers, start);
        const batch = await pool.call(numbers.slice(start, next), signal);
        signal.throwIfAborted();
        results.splice(start, batch.length, ...batch);
        setState({ numbers, results: [...results] });
      }
    };
    Promise.all(Array.from({ length: coreCount() }, assessBatches)).catch((error: unknown) => {
      if (signal.aborted) return;
      controller.abort();
      setState({ numbers, results, error });
    });
    return () => controller.abort();
  }, [numbers]);
  return state && state.numbers === numbers ? state : { results: [] };
}
