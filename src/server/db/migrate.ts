// Applies prisma/migrations as `prisma migrate deploy` would, without the engine that it has to download.
import { createHash, randomUUID } from "node:crypto";
import pg from "pg";
import { MIGRATIONS } from "../../generated/migrations.ts";
import { summarise } from "../log.ts";
import { SetupError } from "../settings.ts";
import { CONNECT_TIMEOUT_MS, LOCKS } from "./constants.ts";

const HISTORY = `CREATE TABLE IF NOT EXISTS "_prisma_migrations" (
  id VARCHAR(36) PRIMARY KEY, checksum VARCHAR(64) NOT NULL, finished_at TIMESTAMPTZ, migration_name VARCHAR(255) NOT NULL, logs TEXT,
  rolled_back_at TIMESTAMPTZ, started_at TIMESTAMPTZ NOT NULL DEFAULT now(), applied_steps_count INTEGER NOT NULL DEFAULT 0)`;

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
  const { rows } = await client.query<{ migration_name: string; checksum: string }>(
    "SELECT migration_name, checksum FROM _prisma_migrations WHERE finished_at IS NOT NULL AND rolled_back_at IS NULL",
  );
  for (const { name, sql } of MIGRATIONS) {
    const checksum = createHash("sha256").update(sql).digest("hex");
    const applied = rows.find((row) => row.migration_name === name);
    if (applied?.checksum === checksum) continue;
    if (applied)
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

export async function migrate(url: string): Promise<void> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
  // The query in progress reports a lost connection.
  client.on("error", () => undefined);
  try {
    await client.connect();
    await applyMissing(client);
  } catch (error) {
    if (error instanceof SetupError) throw error;
    throw new Error(
      `Cannot use the database at ${client.host}:${client.port}: ${summarise(error).message}. Check DATABASE_URL.`,
      { cause: error },
    );
  } finally {
    await client.end();
  }
}
