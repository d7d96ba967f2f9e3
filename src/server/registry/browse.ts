// Pages start from a cursor's place in an index, so that a deep page costs what the first does.
import type { Prisma } from "../../generated/prisma/client.ts";
import type { Page } from "../../protocol/answers.ts";
import { GermainError } from "../../protocol/errors.ts";
import { MAX_PAGE_SIZE } from "../../protocol/limits.ts";
import type { BrowseRequest, RecordsRequest } from "../../protocol/requests.ts";
import { SEARCH_COST, spend } from "./budget.ts";
import { LISTED, toListed } from "./listing.ts";
import type { Caller, Registry } from "./registry.ts";
import { wordsOf } from "./words.ts";

const ORDERS = {
  oldest: { column: "id", direction: "asc" },
  newest: { column: "id", direction: "desc" },
  smallest: { column: "value", direction: "asc" },
  largest: { column: "value", direction: "desc" },
} as const;

type Listing = Omit<BrowseRequest, "sort"> & { sort: keyof typeof ORDERS; record?: true };

async function afterCursor({ db }: Registry, { cursor, sort }: Listing): Promise<Prisma.PrimeWhereInput> {
  if (!cursor) return {};
  const last = await db.prime.findUnique({ where: { fingerprint: cursor }, select: { id: true, prime: true } });
  if (!last)
    throw new GermainError("notexist", "The cursor names no registered prime. Start again from an earlier page.");
  const { column, direction } = ORDERS[sort];
  return { [column]: { [direction === "asc" ? "gt" : "lt"]: column === "id" ? last.id : last.prime } };
}

function ofSize({ bits, sort }: Listing): Prisma.PrimeWhereInput {
  if (bits === undefined || ORDERS[sort].column === "id") return { bits };
  // A size is a range of values, which the index that gives the order can find.
  return { value: { gte: `${1n << BigInt(bits - 1)}`, lt: `${1n << BigInt(bits)}` } };
}

/**
 * Asked for a name with many primes by equality, the planner would walk all primes in order and hope to meet that
 * name's soon. A range of one name, ordered by name first, leaves it only the name's own index.
 */
function ofFinder(by: string | undefined): Prisma.PrimeWhereInput {
  return by === undefined ? {} : { finder: { gte: by, lte: by } };
}

export async function browse(registry: Registry, caller: Caller, listing: Listing): Promise<Page> {
  const { limit, seeded, by, house, record, search = "" } = listing;
  const words = wordsOf(search);
  if (search.trim() && words.length === 0) return { items: [], nextCursor: null };
  await spend(registry, caller, "read", limit + (words.length > 0 ? SEARCH_COST : 0));
  const { column, direction } = ORDERS[listing.sort];
  const rows = await registry.db.prime.findMany({
    where: {
      AND: [
        await afterCursor(registry, listing),
        ofSize(listing),
        ofFinder(by),
        { seeded, house, record },
        words.length > 0 ? { words: { hasEvery: words } } : {},
      ],
    },
    orderBy: [...(by === undefined ? [] : [{ finder: direction }]), { [column]: direction }],
    take: limit + 1,
    select: LISTED,
  });
  const items = rows.slice(0, limit).map(toListed);
  return { items, nextCursor: rows.length > limit ? (items.at(-1)?.fingerprint ?? null) : null };
}

export function dump(registry: Registry, caller: Caller, cursor?: string | null): Promise<Page> {
  return browse(registry, caller, { sort: "oldest", limit: MAX_PAGE_SIZE, cursor });
}

/** The history of the largest prime. */
export function records(registry: Registry, caller: Caller, request: RecordsRequest): Promise<Page> {
  return browse(registry, caller, { ...request, sort: "newest", record: true });
}
