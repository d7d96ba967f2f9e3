import { useSearchParams } from "next/navigation";
import { useState, useSyncExternalStore } from "react";
import { MAX_SEARCH_BITS, MIN_SEARCH_BITS } from "../../math/search/limits.ts";
import { coreCount } from "../../math/threads.ts";
import { NAME_PATTERN } from "../../protocol/credit.ts";
import { MIN_DH_BITS } from "../../protocol/limits.ts";
import { MIN_SEEDED_BITS } from "../../math/dh/seed.ts";
import { currentRun, isActive } from "../_mining/run.ts";
import { useName } from "./use-name.ts";

export const MOST_FINDS = 500;

/** The fields, as they were typed. */
type Fields = Record<"bits" | "count" | "threads" | "name" | "seed", string>;

export interface Form {
  /** False until this script runs. Till then the cores are unknown, and the button would only reload the page. */
  live: boolean;
  cores: number;
  fields: Fields;
  set(field: keyof Fields, value: string): void;
  /** Whether the size is large enough to have a seed, and with it a name. */
  seedable: boolean;
  /** What the fields mean. One that is out of range or does not apply is undefined. */
  values: { bits?: number; count?: number; threads?: number; by?: string; seed?: string };
}

function within(text: string, min: number, max: number): number | undefined {
  const value = Number(text);
  return Number.isInteger(value) && value >= min && value <= max ? value : undefined;
}

/** A visitor who comes back to a search sees its settings. */
function fieldsOfActiveSearch(): Partial<Fields> {
  const run = currentRun.get();
  if (!run.options || !(isActive(run) || run.unseen)) return {};
  const { bits, count = 1, threads = 1, seed = "" } = run.options;
  return { bits: String(bits), count: String(count), threads: String(threads), seed };
}

export function useForm(): Form {
  const live = useSyncExternalStore(
    () => () => {},
    () => true,
    () => false,
  );
  const cores = live ? coreCount() : 1;
  const presetBits = useSearchParams()?.get("bits") ?? String(MIN_DH_BITS);
  const [name, setName] = useName();
  const [typed, setTyped] = useState(fieldsOfActiveSearch);
  const fields = { bits: presetBits, count: "1", threads: String(cores), seed: "", ...typed, name };
  const bits = within(fields.bits, MIN_SEARCH_BITS, MAX_SEARCH_BITS);
  const seedable = bits === undefined || bits >= MIN_SEEDED_BITS;
  return {
    live,
    cores,
    fields,
    seedable,
    set: (field, value) => (field === "name" ? setName(value) : setTyped((old) => ({ ...old, [field]: value }))),
    values: {
      bits,
      count: within(fields.count, 1, MOST_FINDS),
      threads: within(fields.threads, 1, cores),
      by: seedable && NAME_PATTERN.test(name) ? name : undefined,
      seed: (seedable && fields.seed.trim()) || undefined,
    },
  };
}
