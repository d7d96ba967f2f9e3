// The answers that are files, and not a procedure's JSON.
import { setTimeout as sleep } from "node:timers/promises";
import {
  type Format,
  FORMATS,
  generatorOf,
  MODULI_TRIALS,
  writePrime,
  type WrittenPrime,
} from "../../formats/write.ts";
import type { ListedPrime, Page } from "../../protocol/answers.ts";
import { GermainError } from "../../protocol/errors.ts";
import { toJson } from "../../protocol/json.ts";
import { MIN_DH_BITS } from "../../protocol/limits.ts";
import { tooSmallForDh } from "../registry/random.ts";
import type { Procedures } from "../trpc/router.ts";
import { json, type Reply, TEXT } from "./reply.ts";

const FILES: Record<Format, { type: string; extension: string; parameters: boolean }> = {
  dec: { type: TEXT, extension: "txt", parameters: false },
  hex: { type: TEXT, extension: "hex", parameters: false },
  json: { type: "application/json; charset=utf-8", extension: "json", parameters: false },
  pem: { type: TEXT, extension: "pem", parameters: true },
  der: { type: "application/octet-stream", extension: "der", parameters: true },
  moduli: { type: TEXT, extension: "moduli", parameters: true },
};

/** A line claims the trials only if they have been run. The others state the few of verification. */
async function withTrials(primes: ListedPrime[], procedures: Procedures): Promise<WrittenPrime[]> {
  const screened = await procedures.screened({ fingerprints: primes.map(({ fingerprint }) => fingerprint) });
  return primes.map((prime) => (screened.includes(prime.fingerprint) ? { ...prime, trials: MODULI_TRIALS } : prime));
}

export async function joined(format: Format, primes: ListedPrime[], procedures: Procedures): Promise<Reply> {
  const written = format === "moduli" ? await withTrials(primes, procedures) : primes;
  return { type: FILES[format].type, body: Buffer.concat(written.map((prime) => writePrime(format, prime))) };
}

export async function download(name: unknown, prime: ListedPrime, procedures: Procedures): Promise<Reply> {
  const format = FORMATS.find((known) => known === name);
  if (!format) throw new GermainError("json", `format: Choose one of ${FORMATS.join(", ")}.`);
  if (FILES[format].parameters && prime.bits < MIN_DH_BITS) throw tooSmallForDh();
  return {
    ...(await joined(format, [prime], procedures)),
    filename: `germain-${prime.bits}-${prime.fingerprint}.${FILES[format].extension}`,
  };
}

/** In the shape that 2ton.com.au's clients read. */
export function group({ prime, seed }: ListedPrime): Reply {
  return json({ p: { base10: prime }, q: { base10: prime >> 1n }, g: { base10: generatorOf(prime) }, seed });
}

/** Holds one page at a time, and no database connection while the client reads. A spent budget slows it down. */
export function jsonLines(first: Page, fetchPage: (cursor: string) => Promise<Page>): Reply {
  async function patiently(cursor: string): Promise<Page> {
    for (;;) {
      try {
        return await fetchPage(cursor);
      } catch (error) {
        if (!(error instanceof GermainError) || error.ident !== "ratelimit") throw error;
        await sleep(1000 * (error.retryAfter ?? 1));
      }
    }
  }
  async function* lines(): AsyncGenerator<string> {
    for (let page: Page | null = first; page; page = page.nextCursor ? await patiently(page.nextCursor) : null) {
      yield page.items.map((item) => `${toJson(item)}\n`).join("");
    }
  }
  return { type: "application/jsonl; charset=utf-8", body: lines() };
}
