import pg from "pg";
import { summarise } from "../log.ts";
import { SetupError } from "../settings.ts";
import { CONNECT_TIMEOUT_MS } from "./constants.ts";

export function addressOf({ host, port }: pg.Client): string {
  return `${host}:${port}`;
}

/** Runs `work` on a connection of its own. A failure names the database, and never its password. */
export async function withSession<T>(url: string, work: (client: pg.Client) => Promise<T>): Promise<T> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
  // The query in progress reports a lost connection.
  client.on("error", () => undefined);
  try {
    await client.connect();
    return await work(client);
  } catch (error) {
    if (error instanceof SetupError) throw error;
    throw new Error(
      `Cannot use the database at ${addressOf(client)}: ${summarise(error).message}. Check DATABASE_URL.`,
      { cause: error },
    );
  } finally {
    await client.end();
  }
}
