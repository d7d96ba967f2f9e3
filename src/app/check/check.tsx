"use client";
import type { ReactNode } from "react";
import { EXTRACTED_NOTICE } from "../../formats/reading.ts";
import { createWorkerPool } from "../../math/worker-pool.ts";
import { contentsOf } from "../_check/input.ts";
import { PassedOverList } from "../_check/passed-over.tsx";
import { Accepted, SourceField } from "../_check/source-field.tsx";
import { useAssessments } from "../_check/use-assessments.ts";
import { type Input, useSource } from "../_check/use-source.ts";
import { keepFocus } from "../_lib/focus.ts";
import { Failure, Loading, Notice } from "../_ui/states.tsx";
import { ManyResults } from "./many-results.tsx";
import { OneResult } from "./one-result.tsx";
import type { CheckInput } from "./read.worker.ts";
import { useRegistered } from "./use-registered.ts";

const EXAMPLES = {
  "A seeded prime": "# seed: germain-example\n0x955a46a281a3a8990b9138e1dd381208743d118d68c75f240000000000010f3f",
  "A standard group": "ffdhe2048",
  "A prime that is not safe": "2^521 - 1",
};

const reader = createWorkerPool<string | Uint8Array, CheckInput | { refusal: string }>(
  () => new Worker(new URL("./read.worker.ts", import.meta.url)),
  { idleMs: 10_000 },
);

async function readInWorker(input: Input, signal: AbortSignal): Promise<CheckInput> {
  const answer = await reader.call(await contentsOf(input), signal);
  if ("refusal" in answer) throw new Error(answer.refusal);
  return answer;
}

function Results({ input: { numbers, passedOver, extracted, certificate } }: { input: CheckInput }): ReactNode {
  const { results, error } = useAssessments(numbers);
  const registered = useRegistered(numbers);
  const notices = (
    <>
      {extracted && <Notice tone="plain">{EXTRACTED_NOTICE}</Notice>}
      <PassedOverList passedOver={passedOver} />
    </>
  );
  if (error) return <Failure error={error} />;
  if (numbers.length > 1) return <ManyResults {...{ numbers, results, registered, notices }} />;
  return <OneResult number={numbers[0]!} assessment={results[0]} {...{ registered, certificate, notices }} />;
}

export function Check(): ReactNode {
  const { input, setInput, blank, result, stale, error } = useSource(readInWorker);
  return (
    <div className="grid grid-cols-1 items-start gap-x-10 gap-y-8 lg:grid-cols-[minmax(0,1fr)_17rem]">
      <div tabIndex={-1} className="grid grid-cols-1 gap-4">
        <SourceField label="A number, parameters or a certificate" rows={4} input={input} onChange={setInput} />
        {blank ? (
          <div role="group" aria-label="Examples" className="hint flex flex-wrap items-center gap-2">
            Or try:
            {Object.entries(EXAMPLES).map(([name, text]) => (
              <button
                key={name}
                className="button small"
                onClick={(event) => {
                  keepFocus(event);
                  setInput(text);
                }}
              >
                {name}
              </button>
            ))}
          </div>
        ) : stale || !(result || error) ? (
          // A verdict must never stand beside an input that it is not about.
          <Loading what="Reading" rows={1} />
        ) : result ? (
          <Results input={result} />
        ) : (
          <Failure error={error} />
        )}
      </div>
      <Accepted more={{ Certificates: "In Primo’s format 4 or PARI’s, alone or added to their prime." }} />
    </div>
  );
}
