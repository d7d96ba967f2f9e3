import type { PrimeRecord, Ranges } from "../../protocol/answers.ts";
import { fingerprint } from "../../protocol/fingerprint.ts";
import { keyId } from "../../protocol/key-id.ts";
import { type ListedRow, notRegistered, toListed } from "./listing.ts";
import type { Registry } from "./registry.ts";

const toNumber = (decimal: string | null | undefined): bigint | null => (decimal ? BigInt(decimal) : null);

/** The most frequent request, so it is one query. */
export async function lookUpFingerprint({ db }: Registry, name: string): Promise<PrimeRecord> {
  const [row] = await db.$queryRaw<(ListedRow & { keyHash: Uint8Array; next: string | null; prev: string | null })[]>`
    SELECT prime, fingerprint, bits, trans, old_bits AS "oldBits", old_trans AS "oldTrans", note, claimed, seed,
      known_as AS "knownAs", key_hash AS "keyHash",
      (SELECT prime FROM prime WHERE value > this.value ORDER BY value LIMIT 1) AS next,
      (SELECT prime FROM prime WHERE value < this.value ORDER BY value DESC LIMIT 1) AS prev
    FROM prime AS this WHERE fingerprint = ${name}`;
  if (!row) throw notRegistered();
  return { ...toListed(row), next: toNumber(row.next), prev: toNumber(row.prev), key_id: keyId(row.keyHash) };
}

export async function lookUp(registry: Registry, prime: bigint): Promise<PrimeRecord> {
  const record = await lookUpFingerprint(registry, fingerprint(prime));
  if (record.prime !== prime) throw notRegistered();
  return record;
}

export async function keyIds({ db }: Registry, fingerprints: string[]): Promise<Record<string, string>> {
  const rows = await db.prime.findMany({
    where: { fingerprint: { in: fingerprints } },
    select: { fingerprint: true, keyHash: true },
  });
  return Object.fromEntries(rows.map((row) => [row.fingerprint, keyId(row.keyHash)]));
}

export async function ranges({ db }: Registry): Promise<Ranges> {
  const [row] = await db.$queryRaw<{ least: string | null; most: string | null }[]>`
    SELECT (SELECT prime FROM prime ORDER BY value LIMIT 1) AS least, (SELECT prime FROM prime ORDER BY value DESC LIMIT 1) AS most`;
  return { from: toNumber(row?.least), to: toNumber(row?.most) };
}
