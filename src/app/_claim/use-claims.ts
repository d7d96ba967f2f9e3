import { useEffect, useRef, useState } from "react";
import { secondsAskedBy, setbackOf } from "../../client/setback.ts";
import { GermainError } from "../../protocol/errors.ts";
import { trpc } from "../_lib/trpc.tsx";
import { owner } from "../_owner/owner.ts";
import type { Candidate } from "./candidate.ts";

export type Outcome = { state: "queued" | "sending" | "claimed" } | { state: "waiting" | "failed"; error: unknown };

export interface Claims {
  /** By fingerprint. */
  outcomes: ReadonlyMap<string, Outcome>;
  busy: boolean;
  /** Sends these after any that are queued already. Resolves to whether all were claimed with nothing stopped. */
  claim(candidates: readonly Candidate[], note?: string): Promise<boolean>;
  /** Drops the queue. A claim that is on its way still completes. */
  stop(): void;
}

export function isUnderWay(outcome: Outcome | undefined): boolean {
  return outcome !== undefined && outcome.state !== "claimed" && outcome.state !== "failed";
}

function pause(seconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    setTimeout(resolve, 1000 * seconds);
    signal.addEventListener("abort", () => resolve(), { once: true });
  });
}

/** Claims one prime, waiting as often as the registry asks. */
async function claimPatiently(
  { prime, seed }: Candidate,
  note: string | undefined,
  signal: AbortSignal,
  report: (outcome: Outcome) => void,
): Promise<Outcome> {
  for (;;) {
    report({ state: "sending" });
    try {
      await owner().claim(prime, { seed, note: note || null });
      return { state: "claimed" };
    } catch (error) {
      const later = setbackOf(error) === "delayed";
      if (later && !signal.aborted) {
        report({ state: "waiting", error });
        await pause(secondsAskedBy(error), signal);
      }
      if (!later || signal.aborted) return { state: "failed", error };
    }
  }
}

/** Claims candidates one at a time, and keeps what came of each. */
export function useClaims(): Claims {
  const utils = trpc.useUtils();
  const [outcomes, setOutcomes] = useState<ReadonlyMap<string, Outcome>>(new Map());
  const queue = useRef<Promise<unknown>>(undefined);
  const control = useRef<AbortController>(undefined);
  useEffect(() => () => control.current?.abort(), []);

  function report(candidates: readonly Candidate[], outcome: Outcome | undefined): void {
    setOutcomes((old) => {
      const next = new Map(old);
      for (const { fingerprint } of candidates) {
        if (outcome) next.set(fingerprint, outcome);
        else next.delete(fingerprint);
      }
      return next;
    });
  }

  async function send(
    candidates: readonly Candidate[],
    note: string | undefined,
    controller: AbortController,
  ): Promise<boolean> {
    let claimed = 0;
    for (const [index, candidate] of candidates.entries()) {
      if (controller.signal.aborted) {
        report(candidates.slice(index), undefined);
        break;
      }
      const outcome = await claimPatiently(candidate, note, controller.signal, (progress) =>
        report([candidate], progress),
      );
      report([candidate], outcome);
      if (outcome.state === "claimed") claimed++;
      // With no registry, or nowhere to keep a key, the rest would fail alike.
      if ("error" in outcome && !(outcome.error instanceof GermainError)) controller.abort();
    }
    void utils.requirements.invalidate();
    void utils.keyIds.invalidate();
    return claimed === candidates.length && !controller.signal.aborted;
  }

  return {
    outcomes,
    busy: [...outcomes.values()].some(isUnderWay),
    stop: () => control.current?.abort(),
    claim(candidates, note) {
      if (!control.current || control.current.signal.aborted) control.current = new AbortController();
      const controller = control.current;
      report(candidates, { state: "queued" });
      const done = Promise.resolve(queue.current).then(() => send(candidates, note, controller));
      queue.current = done;
      return done;
    },
  };
}
