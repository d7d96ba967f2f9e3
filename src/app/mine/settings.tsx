import { useQuery } from "@tanstack/react-query";
import { useSearchParams } from "next/navigation";
import { type ReactNode, useState, useSyncExternalStore } from "react";
import { coreCount, expectedSeconds, MAX_MINED_BITS, MIN_MINED_BITS } from "../../miner/browser.ts";
import type { SearchOptions } from "../../miner/options.ts";
import { MIN_DH_BITS } from "../../protocol/limits.ts";
import { admits, bandOf, EXEMPT_SIZES } from "../../protocol/requirements.ts";
import { MIN_SEEDED_BITS } from "../../protocol/seed.ts";
import { formatRequirement } from "../_lib/text.ts";
import { trpc } from "../_lib/trpc.tsx";
import { Facts } from "../_ui/facts.tsx";
import { VERBATIM } from "../_ui/inputs.tsx";
import { Failure, Notice } from "../_ui/states.tsx";
import { roughly } from "./duration.ts";
import type { Run } from "./use-mining.ts";

const SIZES = [512, 1024, 2048, 3072, 4096];
const MOST_FINDS = 500;

function Admission({ bits }: { bits: number }): ReactNode {
  const { data: needs, error, refetch } = trpc.requirements.useQuery({ bits: bandOf(bits) });
  if (!needs)
    return error ? (
      <Failure error={error} retry={refetch} />
    ) : (
      <Notice tone="plain">Asking what this size’s band requires…</Notice>
    );
  const band = `Its band requires ${formatRequirement(needs)}.`;
  const admitted = (trans: number): boolean =>
    admits(needs, { bits, trans: Math.round(trans), seeded: bits >= MIN_SEEDED_BITS });
  if (EXEMPT_SIZES.includes(bits))
    return (
      <Notice tone="good">Always admitted: seeded primes of this size are exempt from their band’s requirement.</Notice>
    );
  if (!admitted(bits)) return <Notice tone="warn">Not admitted. {band} Choose a larger size to claim a find.</Notice>;
  // A random number's transitions are seldom more than two standard deviations, √bits, below their mean.
  if (!admitted(bits / 2 - Math.sqrt(bits)))
    return (
      <Notice tone="warn">
        Only some finds will be admitted. {band} A find has about {Math.round(bits / 2)} transitions.
      </Notice>
    );
  return (
    <Notice tone="good">
      Admitted. {band}
      {bits < MIN_DH_BITS && " This size is too small for Diffie–Hellman."}
    </Notice>
  );
}

function Estimate({ bits, threads }: { bits: number; threads: number }): ReactNode {
  const { data, error } = useQuery({
    queryKey: ["estimate", bits, threads],
    queryFn: () => expectedSeconds({ bits, threads }),
    staleTime: Infinity,
  });
  return (
    <Facts
      facts={{
        "A prime on this device": (
          <strong className="font-semibold">
            {data !== undefined ? roughly(data) : error ? "unknown" : "measuring…"}
          </strong>
        ),
      }}
    />
  );
}

function WholeNumber({
  label,
  value,
  min,
  max,
  onChange,
}: {
  label: string;
  value: string;
  min: number;
  max: number;
  onChange: (value: string) => void;
}): ReactNode {
  return (
    <label className="label">
      {label}
      <input
        type="number"
        required
        className="field"
        min={min}
        max={max}
        value={value}
        onChange={({ target }) => onChange(target.value)}
      />
    </label>
  );
}

function within(text: string, min: number, max: number): boolean {
  return Number.isInteger(Number(text)) && Number(text) >= min && Number(text) <= max;
}

interface SettingsProps {
  state: Run["state"];
  onStart: (options: SearchOptions) => void;
  onStop: () => void;
  /** Settings that may change while a search runs. */
  children: ReactNode;
}

export function Settings({ state, onStart, onStop, children }: SettingsProps): ReactNode {
  // Until this script runs, the cores are unknown and a press of the button would only reload the page.
  const live = useSyncExternalStore(
    () => () => {},
    () => true,
    () => false,
  );
  const cores = live ? coreCount() : 1;
  const [bits, setBits] = useState(useSearchParams()?.get("bits") ?? String(MIN_DH_BITS));
  const [count, setCount] = useState("1");
  const [chosenThreads, setThreads] = useState<string>();
  const [seed, setSeed] = useState("");
  const threads = chosenThreads ?? String(cores);
  const active = state === "running" || state === "stopping";
  const sizeIsValid = within(bits, MIN_MINED_BITS, MAX_MINED_BITS);
  const seedable = !sizeIsValid || Number(bits) >= MIN_SEEDED_BITS;
  return (
    <form
      aria-label="Search settings"
      className="card grid grid-cols-1 gap-4"
      onSubmit={(event) => {
        event.preventDefault();
        if (active) onStop();
        else
          onStart({
            bits: Number(bits),
            count: Number(count),
            threads: Number(threads),
            seed: (seedable && seed.trim()) || undefined,
          });
      }}
    >
      <fieldset disabled={active} className="grid min-w-0 grid-cols-3 gap-3">
        <div role="group" aria-label="Common sizes" className="col-span-full grid grid-cols-5 gap-1.5">
          {SIZES.map((size) => (
            <label key={size} className="button relative px-0">
              <input
                type="radio"
                name="size"
                className="absolute inset-0 cursor-[inherit] opacity-0"
                checked={bits === String(size)}
                onChange={() => setBits(String(size))}
              />
              {size}
            </label>
          ))}
        </div>
        <WholeNumber label="Bits" value={bits} min={MIN_MINED_BITS} max={MAX_MINED_BITS} onChange={setBits} />
        <WholeNumber label="Primes" value={count} min={1} max={MOST_FINDS} onChange={setCount} />
        <WholeNumber label="Threads" value={threads} min={1} max={cores} onChange={setThreads} />
        <label className="label col-span-full">
          Seed
          <input
            className="field font-mono placeholder:font-sans"
            placeholder={seedable ? "Random, unless you give one" : `Seeds start at ${MIN_SEEDED_BITS} bits`}
            disabled={!seedable}
            value={seedable ? seed : ""}
            onChange={({ target }) => setSeed(target.value)}
            {...VERBATIM}
          />
        </label>
      </fieldset>
      {sizeIsValid && within(threads, 1, cores) && <Estimate bits={Number(bits)} threads={Number(threads)} />}
      {sizeIsValid ? (
        <Admission bits={Number(bits)} />
      ) : (
        <Notice tone="warn">
          Choose a size from {MIN_MINED_BITS} to {MAX_MINED_BITS} bits.
        </Notice>
      )}
      {children}
      <button disabled={!live} className={active ? "button" : "button primary"}>
        {state === "stopping" ? "Stop at once" : active ? "Stop" : "Start mining"}
      </button>
    </form>
  );
}
