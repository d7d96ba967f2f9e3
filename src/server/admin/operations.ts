// What `germain admin` does. It goes straight to the database, whether or not a server is running.
import { existsSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Database, openDatabase } from "../db/connection.ts";
import { keepHeapSmall } from "../launch/heap.ts";
import { dataDir, reachDatabase } from "../launch/places.ts";
import { stopSignal } from "../launch/signals.ts";
import { log } from "../log.ts";
import { auditCounts, auditPrimes, type Report } from "../registry/audit.ts";
import { backUp, type BackupRecord, restore } from "../registry/backup.ts";
import { clearNote, removePrime } from "../registry/moderation.ts";
import { readSettings, SetupError } from "../settings.ts";
import { parseBackup, printBackup } from "./backup-format.ts";

/** How long interrupted work gets to remove its half-written file. */
const TIDY_UP_MS = 1000;

async function* until<T>(signal: AbortSignal, items: AsyncIterable<T>): AsyncGenerator<T> {
  for await (const item of items) {
    signal.throwIfAborted();
    yield item;
  }
}

async function withDatabase<T>(
  work: (db: Database, signal: AbortSignal) => Promise<T>,
  { create = false } = {},
): Promise<T> {
  // stdout may be carrying a backup.
  log.level = "silent";
  keepHeapSmall();
  const settings = readSettings();
  if (!create && !settings.databaseUrl && !existsSync(path.join(dataDir(settings), "postgres"))) {
    throw new SetupError(
      `There is no registry in ${dataDir(settings)}. Set GERMAIN_DATA_DIR or DATABASE_URL as its server has them.`,
    );
  }
  const interruption = new AbortController();
  const interrupted = stopSignal().then(async () => {
    interruption.abort(new Error("Interrupted."));
    await sleep(TIDY_UP_MS, undefined, { ref: false });
  });
  const database = await reachDatabase(settings);
  try {
    const db = await openDatabase(database.url);
    const result = await Promise.race([
      work(db, interruption.signal),
      interrupted.then(() => Promise.reject(interruption.signal.reason)),
    ]);
    await db.$disconnect();
    return result;
  } finally {
    await database.release();
  }
}

export function backUpTo(write: (lines: AsyncIterable<string>) => Promise<void>): Promise<number> {
  let primes = 0;
  async function* counting(records: AsyncIterable<BackupRecord>): AsyncGenerator<BackupRecord> {
    for await (const record of records) {
      if (record.type === "prime") primes++;
      yield record;
    }
  }
  return withDatabase(async (db, signal) => {
    await backUp(db, (records) => write(until(signal, printBackup(counting(records)))));
    return primes;
  });
}

export function restoreFrom(lines: AsyncIterable<string>): Promise<number> {
  return withDatabase((db, signal) => restore(db, parseBackup(until(signal, lines))), { create: true });
}

export function remove(name: string): Promise<string> {
  return withDatabase((db) => removePrime(db, name));
}

export function eraseNote(name: string): Promise<string> {
  return withDatabase((db) => clearNote(db, name));
}

/** @param rounds null to check the counts alone */
export function audit(
  rounds: number | null,
  report: Report,
  progress: (verified: number, total: number) => void,
): Promise<number> {
  return withDatabase(async (db) => {
    const primes = await auditCounts(db, report);
    let verified = 0;
    if (rounds !== null) await auditPrimes(db, rounds, report, () => progress(++verified, primes));
    return primes;
  });
}
