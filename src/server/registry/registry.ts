import { setTimeout as sleep } from "node:timers/promises";
import type { TotpKey } from "../../protocol/totp.ts";
import { type Database, openDatabase } from "../db/connection.ts";
import type { Settings } from "../settings.ts";
import { createVerifier, type Verifier } from "../verify/verifier.ts";

const DEADLINE_MS = 10_000;

/** In unix seconds. */
export interface Clock {
  now(): number;
  sleep(seconds: number): Promise<void>;
}

const systemClock: Clock = { now: () => Date.now() / 1000, sleep: (seconds) => sleep(1000 * seconds) };

/** All that the rules need. Whatever instances must agree on is in the database. */
export interface Registry {
  db: Database;
  settings: Settings;
  clock: Clock;
  verifier: Verifier;
  serverKey?: { fetched: number; key: Promise<TotpKey> };
  lastSweep?: number;
  healthProbe?: Promise<void>;
}

/** Who is asking, free of HTTP. */
export interface Caller {
  /** The address or network that budgets and queue places belong to. */
  client: string;
  /** Aborts when the caller leaves. */
  signal?: AbortSignal;
}

export async function openRegistry(url: string, settings: Settings, clock = systemClock): Promise<Registry> {
  return { db: await openDatabase(url, DEADLINE_MS), settings, clock, verifier: createVerifier() };
}
