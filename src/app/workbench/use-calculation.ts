import { keepPreviousData, useQuery, type UseQueryResult } from "@tanstack/react-query";
import type { Remote } from "comlink";
import { useRef } from "react";
import { inWorker } from "../_lib/in-worker.ts";
import type { Calculator } from "./workbench.worker.ts";

/** Runs `job` in a worker whenever `key` changes, and ends the worker of the key before. */
export function useCalculation<T>(
  key: string[],
  job: (calculator: Remote<Calculator>) => Promise<T>,
): [result: UseQueryResult<T>, cancel: () => void] {
  const manual = useRef<AbortController>(undefined);
  const result = useQuery({
    queryKey: ["workbench", ...key],
    queryFn({ signal }) {
      const control = (manual.current = new AbortController());
      signal.addEventListener("abort", () => control.abort());
      return inWorker(new Worker(new URL("./workbench.worker.ts", import.meta.url)), job, control.signal);
    },
    placeholderData: keepPreviousData,
    staleTime: Infinity,
    gcTime: 0,
    retry: false,
    refetchOnWindowFocus: false,
  });
  return [result, () => manual.current?.abort(new Error("Cancelled."))];
}
