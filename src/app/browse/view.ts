// What the list shows is all in the URL.
import type { BrowseOptions } from "../../protocol/requests.ts";

export const SORTS = { newest: "Newest first", smallest: "Smallest first", largest: "Largest first" } as const;

export type View = Record<"q" | "sort" | "bits" | "seeded" | "house" | "by" | "after", string>;

export function readView(params: URLSearchParams | null): View {
  const get = (name: keyof View): string => params?.get(name) ?? "";
  return {
    q: get("q"),
    sort: get("sort"),
    bits: /^\d{1,9}$/.test(get("bits")) ? get("bits") : "",
    seeded: get("seeded"),
    house: get("house"),
    by: get("by"),
    after: get("after"),
  };
}

export function addressOf(view: View): string {
  const query = new URLSearchParams(Object.entries(view).filter(([, value]) => value !== "")).toString();
  return query ? `/browse?${query}` : "/browse";
}

function yesOrNo(text: string): boolean | undefined {
  return text === "yes" ? true : text === "no" ? false : undefined;
}

/** An unknown order or filter falls back to the default, as its menu does. The registry judges the rest. */
export function requestFor({
  q,
  sort,
  bits,
  seeded,
  house,
  by,
  after,
}: View): BrowseOptions & { sort: keyof typeof SORTS } {
  return {
    sort: sort === "smallest" || sort === "largest" ? sort : "newest",
    bits: bits ? Number(bits) : undefined,
    seeded: yesOrNo(seeded),
    house: yesOrNo(house),
    by: by || undefined,
    search: q || undefined,
    cursor: after || undefined,
  };
}
