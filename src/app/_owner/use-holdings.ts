import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import { holdings, type Holdings } from "./holdings.ts";

/** Every query whose key starts with this is read again when any tab changes the keyring, other than by a claim. */
export const STORED = "stored";

export function useHoldings(): UseQueryResult<Holdings> {
  // Comparing the new keys with the old would cost each claim the whole keyring.
  return useQuery({ queryKey: [STORED, "holdings"], queryFn: holdings, retry: false, structuralSharing: false });
}
