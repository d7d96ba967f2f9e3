// Rankings read each name's kept sums. Triggers add to those, and requests move the month's start as time passes.
import type { Hunter, Ranked, Rankings } from "../../protocol/answers.ts";
import { GermainError } from "../../protocol/errors.ts";
import type { RankingsRequest } from "../../protocol/requests.ts";
import type { Transaction } from "../db/connection.ts";
import type { Registry } from "./registry.ts";
import { lockPrimes } from "./store.ts";

type Period = RankingsRequest["period"];

export const HOUR_SECONDS = 3600;
const MONTH_HOURS = 30 * 24;
/** A period that starts at this hour has no primes. */
const NEVER = 2 ** 31 - 1;
/** The work, which is bits^5, of a prime that scores 1. */
const UNIT_OF_WORK = 2048 ** 5;

/** Makes a period start at another hour, and sums again the names that this affects. The caller holds the lock. */
async function movePeriod(tx: Transaction, period: Period, since: number): Promise<void> {
  const before = await tx.period.findUniqueOrThrow({ where: { period } });
  await tx.period.update({ where: { period }, data: { since } });
  await tx.$executeRaw`
    SELECT recount_hunters(${period}, ARRAY(
      SELECT DISTINCT name FROM credit WHERE hour >= ${Math.min(before.since, since)} AND hour < ${Math.max(before.since, since)}))`;
}

/**
 * For a transaction that stores very many primes. Each name is summed once, at the end, where the triggers would update
 * it for every batch and pile up old versions of its row. The next request for the month brings that back.
 */
export async function withRankingsPaused(tx: Transaction, store: () => Promise<void>): Promise<void> {
  await movePeriod(tx, "all", NEVER);
  await movePeriod(tx, "month", NEVER);
  await store();
  await movePeriod(tx, "all", 0);
}

/** Requests drive it, because a serverless instance runs no timers. It writes once an hour. */
async function updateMonth({ db, clock }: Registry): Promise<void> {
  const wanted = Math.floor(clock.now() / HOUR_SECONDS) - MONTH_HOURS;
  const { since } = await db.period.findUniqueOrThrow({ where: { period: "month" } });
  // An instance whose clock is a little behind must not undo another's move.
  if (since === wanted || since === wanted + 1) return;
  await db.$transaction(async (tx) => {
    await lockPrimes(tx);
    await movePeriod(tx, "month", wanted);
  });
}

export async function rankings(registry: Registry, { period, limit }: RankingsRequest): Promise<Rankings> {
  if (period === "month") await updateMonth(registry);
  const items = await registry.db.$queryRaw<Ranked[]>`
    SELECT rank() OVER (ORDER BY work DESC)::int AS rank, name, work::float8 / ${UNIT_OF_WORK}::float8 AS score, count, largest
    FROM (SELECT * FROM hunter WHERE period = ${period} ORDER BY tier DESC, work DESC, name LIMIT ${limit}) AS leaders
    ORDER BY work DESC, name`;
  return { items };
}

/** Those ahead are the higher tiers, which are counted already, and some of the name's own. */
export async function hunter(registry: Registry, name: string): Promise<Hunter> {
  await updateMonth(registry);
  const rows = await registry.db.$queryRaw<(Ranked & { period: Period })[]>`
    SELECT period, name, work::float8 / ${UNIT_OF_WORK}::float8 AS score, count, largest,
      1 + (SELECT coalesce(sum(hunters), 0)::int FROM tier WHERE period = own.period AND tier > own.tier)
        + (SELECT count(*)::int FROM hunter WHERE period = own.period AND tier = own.tier AND work > own.work) AS rank
    FROM hunter AS own WHERE period IN ('all', 'month') AND name = ${name}`;
  const [all, month] = ["all", "month"].map((period) => rows.find((row) => row.period === period));
  if (!all) {
    throw new GermainError(
      "notexist",
      `No prime is credited to that name. Mine one with "germain mine --by NAME --submit".`,
    );
  }
  return { ...all, month: month ?? null };
}
