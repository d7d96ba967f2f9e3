"use client";
import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { type ReactNode, useId, useState } from "react";
import type { PassedOver } from "../../formats/reading.ts";
import { candidateOf } from "../_claim/candidate.ts";
import { ClaimForm } from "../_claim/claim-form.tsx";
import { readCandidates } from "../_claim/read.ts";
import { useClaims } from "../_claim/use-claims.ts";
import { formatCount, plural } from "../_lib/text.ts";
import { useDebounced } from "../_lib/use-debounced.ts";
import { NoteField, VERBATIM } from "../_ui/inputs.tsx";
import { Failure, Loading, Notice } from "../_ui/states.tsx";
import { Accepted, SourceField } from "./source-field.tsx";

const MAX_LISTED = 5;

function PassedOverList({ passedOver }: { passedOver: readonly PassedOver[] }): ReactNode {
  if (passedOver.length === 0) return null;
  const listed = passedOver.slice(0, MAX_LISTED).map(({ line, what }) => `${what} (line ${line})`);
  const rest = passedOver.length > MAX_LISTED ? `, and ${formatCount(passedOver.length - MAX_LISTED)} more` : "";
  return <Notice tone="warn">Passed over {listed.join(", ") + rest}.</Notice>;
}

export function Submit(): ReactNode {
  // A file cannot be part of a query's key, so each change of the input gets a number.
  const [source, setSource] = useState<{ input: string | File; revision: number }>({ input: "", revision: 0 });
  const [seed, setSeed] = useState("");
  const [note, setNote] = useState("");
  const claims = useClaims();
  const settled = useDebounced(source, 200);
  const isBlank = (input: string | File): boolean => typeof input === "string" && input.trim() === "";
  const reading = useQuery({
    queryKey: ["reading", useId(), settled.revision],
    queryFn: ({ signal }) => (isBlank(settled.input) ? null : readCandidates(settled.input, signal)),
    placeholderData: keepPreviousData,
    staleTime: Infinity,
    gcTime: 0,
    retry: false,
  });

  const { candidates = [], repeats = 0, passedOver = [] } = reading.data ?? {};
  const seedless = candidates.length === 1 && candidates[0]?.seed === null ? candidates[0] : undefined;
  return (
    <div className="grid grid-cols-1 items-start gap-x-10 gap-y-8 lg:grid-cols-[minmax(0,1fr)_17rem]">
      <div className="grid grid-cols-1 gap-4">
        <SourceField
          input={source.input}
          disabled={claims.busy}
          onChange={(input) => setSource(({ revision }) => ({ input, revision: revision + 1 }))}
        />
        {isBlank(source.input) ? null : reading.error ? (
          <Failure error={reading.error} />
        ) : !reading.data ? (
          <Loading what="Reading" rows={1} />
        ) : (
          <ClaimForm
            candidates={seedless && seed.trim() ? [candidateOf(seedless.prime, seed.trim())] : candidates}
            claims={claims}
            note={note}
            stale={settled !== source || reading.isPlaceholderData}
          >
            {repeats > 0 && <p className="hint">Left out {plural(repeats, "repeat")}.</p>}
            <PassedOverList passedOver={passedOver} />
            {seedless && (
              <label className="label">
                Seed, if it has one
                <input
                  className="field font-mono"
                  value={seed}
                  onChange={({ target }) => setSeed(target.value)}
                  {...VERBATIM}
                />
              </label>
            )}
            <NoteField
              label={candidates.length === 1 ? "Note, if you like" : "Note for each of them, if you like"}
              value={note}
              onChange={setNote}
            />
          </ClaimForm>
        )}
      </div>
      <Accepted />
    </div>
  );
}
