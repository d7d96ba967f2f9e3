import { useEffect, useEffectEvent, useRef, useState } from "react";
import { type Find, type Mining, type Outcome, type Progress, startMining } from "../../miner/browser.ts";
import type { SearchOptions } from "../../miner/options.ts";

export interface Run {
  state: "idle" | "running" | "stopping" | "failed" | Outcome["ending"];
  progress?: Progress;
  error?: unknown;
}

/** One search at a time. It ends when the page is left. */
export function useMining(onFind: (find: Find) => void): {
  run: Run;
  start(options: SearchOptions): void;
  stop(): void;
} {
  const [options, setOptions] = useState<SearchOptions>();
  const [run, setRun] = useState<Run>({ state: "idle" });
  const mining = useRef<Mining>(undefined);
  const found = useEffectEvent(onFind);

  useEffect(() => {
    if (!options) return;
    const search = async (): Promise<Outcome> => {
      mining.current = startMining({
        ...options,
        onFind: (find) => found(find),
        onProgress: (progress) => setRun((old) => ({ ...old, progress })),
      });
      return mining.current.done;
    };
    search().then(
      ({ ending, progress }) => setRun({ state: ending, progress }),
      (error: unknown) => setRun({ state: "failed", error }),
    );
    return () => mining.current?.abort();
  }, [options]);

  return {
    run,
    start(chosen) {
      setRun({ state: "running" });
      setOptions({ ...chosen });
    },
    stop() {
      // At the largest sizes a gentle stop takes many seconds, so a second press does not wait.
      if (run.state === "stopping") return mining.current?.abort();
      setRun((old) => ({ ...old, state: "stopping" }));
      mining.current?.stop();
    },
  };
}
