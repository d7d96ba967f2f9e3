import { GermainError } from "../../protocol/errors.ts";
import { prime as primeField } from "../../protocol/fields.ts";
import { fingerprint } from "../../protocol/fingerprint.ts";
import type { Database, Transaction } from "../db/connection.ts";
import { lockPrimes } from "./store.ts";
import { applyTallies, countInto } from "./tally.ts";
import { noteColumns } from "./words.ts";

/** @param name a fingerprint, or the prime in decimal or 0x hex */
async function identify(db: Transaction, name: string): Promise<string> {
  const prime = primeField.safeParse(name).data;
  const candidates = [name.toLowerCase(), ...(prime === undefined ? [] : [fingerprint(prime)])];
  const row = await db.prime.findFirst({ where: { fingerprint: { in: candidates } }, select: { fingerprint: true } });
  if (!row) throw new GermainError("notexist", "No registered prime has that fingerprint or value.");
  return row.fingerprint;
}

/** Returns the prime's fingerprint. */
export function removePrime(db: Database, name: string): Promise<string> {
  return db.$transaction(async (tx) => {
    await lockPrimes(tx);
    const row = await tx.prime.delete({ where: { fingerprint: await identify(tx, name) } });
    const { bits, seeded, slot } = row;
    if (slot !== null) {
      // Slots have no gaps, so the last prime of this size takes the one that has come free.
      const last = await tx.prime.findFirst({
        where: { bits, seeded, slot: { gt: slot } },
        orderBy: { slot: "desc" },
        select: { id: true },
      });
      if (last) await tx.prime.updateMany({ where: last, data: { slot } });
    }
    await applyTallies(tx, countInto(new Map(), [row], -1));
    return row.fingerprint;
  });
}

/** Returns the prime's fingerprint. */
export async function clearNote(db: Database, name: string): Promise<string> {
  const where = { fingerprint: await identify(db, name) };
  await db.prime.updateMany({ where, data: noteColumns(null) });
  return where.fingerprint;
}
