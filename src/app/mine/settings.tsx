import { type ReactNode, useId } from "react";
import { MAX_MINED_BITS, MIN_MINED_BITS } from "../../miner/browser.ts";
import type { SearchOptions } from "../../miner/options.ts";
import { NAME_RULE } from "../../protocol/credit.ts";
import { MIN_SEEDED_BITS } from "../../math/dh/seed.ts";
import { VERBATIM } from "../_ui/inputs.tsx";
import { Notice } from "../_ui/states.tsx";
import { Admission, isHopeless, SeedWarnings, useProspect } from "./admission.tsx";
import { Estimate, Sizes } from "./sizes.tsx";
import { type Form, MOST_FINDS } from "./use-form.ts";
import type { Run } from "./use-mining.ts";

interface WholeNumberProps {
  label: string;
  form: Form;
  field: "bits" | "count" | "threads";
  min?: number;
  max: number;
}

function WholeNumber({ label, form, field, min = 1, max }: WholeNumberProps): ReactNode {
  return (
    <label className="label">
      {label}
      <input
        type="number"
        required
        className="field"
        min={min}
        max={max}
        value={form.fields[field]}
        onChange={({ target }) => form.set(field, target.value)}
      />
    </label>
  );
}

function hasBadName({ seedable, fields, values }: Form): boolean {
  return seedable && fields.name !== "" && values.by === undefined;
}

function NameAndSeed({ form }: { form: Form }): ReactNode {
  const hintId = useId();
  const { seedable, fields } = form;
  const bad = hasBadName(form);
  const hint = seedable
    ? "A name goes into each seed, in public, and earns the points."
    : `Seeds and names start at ${MIN_SEEDED_BITS} bits.`;
  return (
    <fieldset disabled={!seedable} className="col-span-full grid min-w-0 grid-cols-2 gap-x-3 gap-y-1.5">
      <label className="label">
        Your name
        <input
          className="field"
          placeholder="Optional"
          value={seedable ? fields.name : ""}
          aria-describedby={hintId}
          aria-invalid={bad}
          onChange={({ target }) => form.set("name", target.value.trim().toLowerCase())}
          {...VERBATIM}
        />
      </label>
      <label className="label">
        Seed
        <input
          className="field font-mono placeholder:font-sans"
          placeholder="Random"
          value={seedable ? fields.seed : ""}
          onChange={({ target }) => form.set("seed", target.value)}
          {...VERBATIM}
        />
      </label>
      <p id={hintId} aria-live="polite" className={`col-span-full text-xs ${bad ? "text-bad" : "text-muted"}`}>
        {bad ? NAME_RULE : hint}
      </p>
    </fieldset>
  );
}

interface SettingsProps {
  form: Form;
  state: Run["state"];
  /** The one setting that may change while a search runs. */
  autoClaim: boolean;
  onAutoClaim: (autoClaim: boolean) => void;
  onStart: (options: SearchOptions) => void;
  onStop: () => void;
}

export function Settings({ form, state, autoClaim, onAutoClaim, onStart, onStop }: SettingsProps): ReactNode {
  const { bits, threads = form.cores } = form.values;
  const prospect = useProspect(form.values);
  const active = state === "running" || state === "stopping";
  const refused = hasBadName(form) || (autoClaim && isHopeless(prospect));
  return (
    <form
      aria-label="Search settings"
      className="card grid grid-cols-1 gap-4"
      onSubmit={(event) => {
        event.preventDefault();
        if (active) onStop();
        // A find may be claimed at any time later, so the seeds are always drawn for that.
        else if (bits) onStart({ ...form.values, bits, claiming: true });
      }}
    >
      <fieldset disabled={active} className="grid min-w-0 grid-cols-3 gap-3">
        <Sizes bits={bits} threads={threads} onChange={(size) => form.set("bits", String(size))} />
        <WholeNumber label="Bits" form={form} field="bits" min={MIN_MINED_BITS} max={MAX_MINED_BITS} />
        <WholeNumber label="Primes" form={form} field="count" max={MOST_FINDS} />
        <WholeNumber label="Threads" form={form} field="threads" max={form.cores} />
        <NameAndSeed form={form} />
      </fieldset>
      {bits ? (
        <>
          <Estimate bits={bits} threads={threads} />
          <Admission bits={bits} prospect={prospect} />
        </>
      ) : (
        <Notice tone="warn">
          Choose a size from {MIN_MINED_BITS} to {MAX_MINED_BITS} bits.
        </Notice>
      )}
      <SeedWarnings values={form.values} />
      <label className="flex items-center gap-2 text-sm/6">
        <input
          type="checkbox"
          className="size-4"
          checked={autoClaim}
          onChange={({ target }) => onAutoClaim(target.checked)}
        />
        Claim each find automatically
      </label>
      <button disabled={!form.live || (refused && !active)} className={active ? "button" : "button primary"}>
        {state === "stopping" ? "Stop at once" : active ? "Stop" : "Start mining"}
      </button>
    </form>
  );
}
