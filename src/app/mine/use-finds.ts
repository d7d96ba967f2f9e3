import { useQuery } from "@tanstack/react-query";
import { useEffect, useMemo, useState } from "react";
import { type Candidate, candidateOf } from "../_claim/candidate.ts";
import { type Find, readRecord, updateRecord } from "../_lib/records.ts";
import { keyring } from "../_owner/owner.ts";
import { STORED } from "../_owner/use-holdings.ts";

export interface KeptFinds {
  /** Newest first. */
  candidates: Candidate[];
  keep(find: Find): void;
  discard(prime: bigint): void;
  /** Why a find could not be stored. */
  error: Error | undefined;
}

const without = (finds: Find[] | null, unwanted: bigint): Find[] =>
  (finds ?? []).filter(({ prime }) => prime !== unwanted);

async function dropClaimed(): Promise<void> {
  const { keys } = await keyring.read();
  await updateRecord("finds", (finds) =>
    (finds ?? []).filter((find) => !keys.some(({ prime }) => prime === find.prime)),
  );
}

/** Every find is stored at once, and stays until a later visit sees its key in the keyring. */
export function useFinds(): KeptFinds {
  const { data: stored } = useQuery({ queryKey: [STORED, "finds"], queryFn: () => readRecord("finds"), retry: false });
  const [unstored, setUnstored] = useState<Find[]>([]);
  const [error, setError] = useState<Error>();
  useEffect(() => void dropClaimed().catch(setError), []);
  return {
    error,
    candidates: useMemo(
      () => [...unstored, ...(stored ?? [])].map(({ prime, seed }) => candidateOf(prime, seed)),
      [unstored, stored],
    ),
    keep(find) {
      updateRecord("finds", (finds) => [find, ...without(finds, find.prime)]).catch((failure: Error) => {
        setError(failure);
        setUnstored((finds) => [find, ...without(finds, find.prime)]);
      });
    },
    discard(prime) {
      setUnstored((finds) => without(finds, prime));
      updateRecord("finds", (finds) => without(finds, prime)).catch(setError);
    },
  };
}
