import type pg from "pg";
import { summarise } from "../log.ts";
import { SetupError } from "../settings.ts";
import { diagnose } from "./outage.ts";
import { connectionOptions } from "./url.ts";

/** Its message names the host, so it is for the operator alone. */
export class UnusableDatabase extends Error {
  override readonly name = "UnusableDatabase";
}

export function addressOf({ host, port }: pg.Client): string {
  return `${host}:${port}`;
}

function createClient(url: string): pg.Client {
  const { Client, ...options } = connectionOptions(url);
  try {
    return new Client(options);
  } catch (error) {
    throw new SetupError(
      `The database's URL cannot be read: ${summarise(error).message}. Percent-encode any #, /, ? or % in its password.`,
    );
  }
}

/** Runs `work` on a connection of its own. A failure names the database, and never its password. */
export async function withSession<T>(url: string, work: (client: pg.Client) => Promise<T>): Promise<T> {
  const client = createClient(url);
  // The query in progress reports a lost connection.
  client.on("error", () => undefined);
  try {
    await client.connect();
    return await work(client);
  } catch (error) {
    if (error instanceof SetupError) throw error;
    const remedy = diagnose(error) ?? "Check DATABASE_URL.";
    throw new UnusableDatabase(
      `Cannot use the database at ${addressOf(client)}: ${summarise(error).message}. ${remedy}`,
      { cause: error },
    );
  } finally {
    await client.end();
  }
}
