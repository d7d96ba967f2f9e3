// Checks what the triggers keep. Finders, records and scores are worked out here, apart from the SQL that keeps them.
import { creditOf } from "../../protocol/credit.ts";
import type { Transaction } from "../db/connection.ts";
import type { Report } from "./audit.ts";
import { HOUR_SECONDS } from "./rankings.ts";
import type { StoredPrime } from "./scan.ts";

export interface CreditAudit {
  /** Takes every prime, oldest first. */
  check(row: StoredPrime): void;
  finish(): Promise<void>;
}

interface Sum {
  work: bigint;
  count: number;
  largest: number;
}

const NOTHING: Sum = { work: 0n, count: 0, largest: 0 };

const inWords = ({ work, count, largest }: Sum): string => `${work} / 2048^5 (count ${count}, largest ${largest})`;

async function auditScores(tx: Transaction, recount: Map<string, Sum>, report: Report): Promise<void> {
  const rows = await tx.hunter.findMany();
  const stored = new Map(
    rows.map((row) => [`${row.name} (${row.period})`, { ...row, work: BigInt(row.work.toFixed()) }]),
  );
  for (const hunter of new Set([...stored.keys(), ...recount.keys()])) {
    const [kept, counted] = [inWords(stored.get(hunter) ?? NOTHING), inWords(recount.get(hunter) ?? NOTHING)];
    if (kept !== counted) report(`The score of ${hunter} is ${kept}, and a recount gives ${counted}.`);
  }
  const miscounted = await tx.$queryRaw<{ name: string }[]>`
    SELECT DISTINCT name FROM credit FULL JOIN (
      SELECT finder AS name, (claimed / ${HOUR_SECONDS})::int AS hour, bits, count(*) AS primes
      FROM prime WHERE finder IS NOT NULL GROUP BY 1, 2, 3
    ) AS recount USING (name, hour, bits) WHERE count IS DISTINCT FROM primes ORDER BY name LIMIT 1000`;
  for (const { name } of miscounted) report(`The hourly counts of ${name} do not follow from its primes.`);
  const tiers = await tx.$queryRaw<{ period: string }[]>`
    SELECT DISTINCT period FROM tier FULL JOIN (SELECT period, tier, count(*) AS names FROM hunter GROUP BY 1, 2) AS recount
    USING (period, tier) WHERE coalesce(hunters, 0) <> coalesce(names, 0) ORDER BY period`;
  for (const { period } of tiers) report(`The ranks (${period}) do not follow from the scores.`);
}

async function auditShelves(tx: Transaction, report: Report): Promise<void> {
  const misplaced = await tx.$queryRaw<{ seed: string; bits: number }[]>`
    SELECT seed, bits FROM shelf FULL JOIN (
      SELECT seed, bits, max(place) + 1 = count(*) AS gapless FROM prime WHERE seed IS NOT NULL GROUP BY seed, bits
    ) AS places USING (seed, bits) WHERE slot IS NULL OR gapless IS NOT TRUE ORDER BY seed, bits LIMIT 1000`;
  for (const { seed, bits } of misplaced)
    report(`The ${bits}-bit shelf of the seed ${seed} does not match its primes.`);
  for (const { bits, _count, _max } of await tx.shelf.groupBy({ by: ["bits"], _count: true, _max: { slot: true } })) {
    if (_max.slot !== _count - 1) report(`The slots of the ${bits}-bit shelves have a gap.`);
  }
}

export async function startCreditAudit(tx: Transaction, report: Report): Promise<CreditAudit> {
  const hidden = new Set((await tx.hiddenName.findMany()).map(({ name }) => name));
  const periods = await tx.period.findMany();
  const recount = new Map<string, Sum>();
  let toBeat = 0n;

  function credit(name: string, { bits, claimed }: StoredPrime): void {
    for (const { period, since } of periods) {
      if (claimed < since * HOUR_SECONDS) continue;
      const hunter = `${name} (${period})`;
      const { work, count, largest } = recount.get(hunter) ?? NOTHING;
      recount.set(hunter, { work: work + BigInt(bits) ** 5n, count: count + 1, largest: Math.max(largest, bits) });
    }
  }

  return {
    check(row) {
      const name = row.house ? null : creditOf(row.seed);
      const finder = name !== null && hidden.has(name) ? null : name;
      if (row.finder !== finder) report(`${row.fingerprint}: its finder should be ${finder}.`);
      if (finder !== null) credit(finder, row);

      const record = !row.house && BigInt(row.prime) > toBeat;
      if (row.record !== record) report(`${row.fingerprint}: it should ${record ? "" : "not "}be a record.`);
      if (record) toBeat = BigInt(row.prime);
    },
    async finish() {
      await auditScores(tx, recount, report);
      await auditShelves(tx, report);
    },
  };
}
