import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { type Prisma, PrismaClient } from "../../generated/prisma/client.ts";
import { CONNECT_TIMEOUT_MS } from "./constants.ts";
import { migrate } from "./migrate.ts";

export type Database = PrismaClient;
export type Transaction = Prisma.TransactionClient;

/** The longest delay that a timer takes. */
const FOREVER_MS = 2 ** 31 - 1;

/**
 * A silent database must not hang a request. Ending the connection is the only safe way out: after a query's own
 * timeout, a connection would return to the pool with its transaction still open.
 */
function enforceDeadline(pool: pg.Pool, deadlineMs: number): void {
  const timers = new WeakMap<pg.PoolClient, NodeJS.Timeout>();
  // The query in progress reports a lost connection.
  pool.on("connect", (client) => client.on("error", () => undefined));
  pool.on("acquire", (client) =>
    timers.set(client, setTimeout(() => (client as pg.Client).connection.stream.destroy(), deadlineMs).unref()),
  );
  pool.on("release", (_, client) => clearTimeout(timers.get(client)));
}

/**
 * Connects on first use. It keeps no session state, so a pooler in transaction mode may stand in between.
 * @param deadlineMs the longest that one query or transaction may take
 */
export function openPool(url: string, deadlineMs = FOREVER_MS): Database {
  // Idle connections close soon, because a serverless instance may be frozen with them open.
  const pool = new pg.Pool({
    connectionString: url,
    max: 10,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    idleTimeoutMillis: 5000,
  });
  enforceDeadline(pool, deadlineMs);
  return new PrismaClient({
    adapter: new PrismaPg(pool, { disposeExternalPool: true }),
    errorFormat: "minimal",
    // Whatever the database's default, a transaction that has waited for a lock must see what its last holder wrote.
    transactionOptions: { isolationLevel: "ReadCommitted", maxWait: 2 * CONNECT_TIMEOUT_MS, timeout: FOREVER_MS },
  });
}

/** Creates or upgrades the registry's tables, and connects. */
export async function openDatabase(url: string, deadlineMs?: number): Promise<Database> {
  await migrate(url);
  return openPool(url, deadlineMs);
}
