// Applies prisma/migrations as `prisma migrate deploy` would, without the engine that it has to download.
import { createHash, randomUUID } from "node:crypto";
import type pg from "pg";
import { MIGRATIONS } from "../../generated/migrations.ts";
import { SetupError } from "../settings.ts";
import { LOCKS } from "./constants.ts";
import { withSession } from "./session.ts";

const HISTORY = `CREATE TABLE IF NOT EXISTS "_prisma_migrations" (
  id VARCHAR(36) PRIMARY KEY, checksum VARCHAR(64) NOT NULL, finished_at TIMESTAMPTZ, migration_name VARCHAR(255) NOT NULL, logs TEXT,
  rolled_back_at TIMESTAMPTZ, started_at TIMESTAMPTZ NOT NULL DEFAULT now(), applied_steps_count INTEGER NOT NULL DEFAULT 0)`;

/** Each one's checksum, by its name. */
export async function appliedMigrations(client: pg.Client): Promise<Map<string, string>> {
  const { rows } = await client.query<{ migration_name: string; checksum: string }>(
    "SELECT migration_name, checksum FROM public._prisma_migrations WHERE finished_at IS NOT NULL AND rolled_back_at IS NULL",
  );
  return new Map(rows.map((row) => [row.migration_name, row.checksum]));
}

async function applyMissing(client: pg.Client): Promise<void> {
  // All of it is one transaction, and so is the lock: a pooler in transaction mode keeps nothing longer.
  await client.query(`BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL search_path TO public;
    SET LOCAL idle_in_transaction_session_timeout TO '30s'; SELECT pg_advisory_xact_lock(${LOCKS.migration}); ${HISTORY}`);
  const encoding = (await client.query<{ server_encoding: string }>("SHOW server_encoding")).rows[0]?.server_encoding;
  if (encoding !== "UTF8" && encoding !== "SQL_ASCII") {
    throw new SetupError(
      `The database's encoding is ${encoding}, which cannot hold every note. Create it with ENCODING 'UTF8'.`,
    );
  }
  const applied = await appliedMigrations(client);
  for (const { name, sql } of MIGRATIONS) {
    const checksum = createHash("sha256").update(sql).digest("hex");
    if (applied.get(name) === checksum) continue;
    if (applied.has(name))
      throw new SetupError(
        `The migration ${name} has changed since it was applied to this database. Restore the original file.`,
      );
    await client.query(sql);
    await client.query(
      "INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count) VALUES ($1, $2, $3, now(), 1)",
      [randomUUID(), checksum, name],
    );
  }
  await client.query("COMMIT");
}

export function migrate(url: string): Promise<void> {
  return withSession(url, applyMissing);
}
