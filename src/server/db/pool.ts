import { attachDatabasePool } from "@vercel/functions/db-connections";
import pg from "pg";
import { connectionOptions } from "./url.ts";

const IDLE_MS = 5000;

/**
 * A silent database must not hang a request. Ending the connection is the only safe way out: after a query's own
 * timeout, a connection would return to the pool with its transaction still open.
 */
function enforceDeadline(pool: pg.Pool, deadlineMs: number): void {
  const timers = new WeakMap<pg.PoolClient, NodeJS.Timeout>();
  pool.on("acquire", (client) =>
    timers.set(client, setTimeout(() => (client as pg.Client).connection.stream.destroy(), deadlineMs).unref()),
  );
  pool.on("release", (_, client) => clearTimeout(timers.get(client)));
}

/** @param deadlineMs the longest that one query or transaction may take */
export function createPool(url: string, max: number, deadlineMs: number): pg.Pool {
  const pool = new pg.Pool({ ...connectionOptions(url), max, idleTimeoutMillis: IDLE_MS });
  // The query in progress reports a lost connection, and an idle one is just dropped.
  pool.on("connect", (client) => client.on("error", () => undefined));
  pool.on("error", () => undefined);
  enforceDeadline(pool, deadlineMs);
  // On Vercel this keeps the function awake until its idle connections have closed. Elsewhere it does nothing.
  attachDatabasePool(pool);
  return pool;
}
