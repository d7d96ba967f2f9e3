import type { Prime } from "../../generated/prisma/client.ts";
import type { Database, Transaction } from "../db/connection.ts";

export const BATCH_SIZE = 500;

/** Runs `read` on the registry as it is at one moment, while claims go on. */
export function inSnapshot<T>(db: Database, read: (tx: Transaction) => Promise<T>): Promise<T> {
  return db.$transaction(read, { isolationLevel: "RepeatableRead" });
}

/** Every prime, oldest first, a batch at a time. */
export async function* allPrimes(db: Transaction): AsyncGenerator<Omit<Prime, "value">> {
  for (let after: bigint | undefined = 0n; after !== undefined;) {
    const rows: Omit<Prime, "value">[] = await db.prime.findMany({
      where: { id: { gt: after } },
      orderBy: { id: "asc" },
      take: BATCH_SIZE,
      omit: { value: true },
    });
    yield* rows;
    after = rows.at(-1)?.id;
  }
}
