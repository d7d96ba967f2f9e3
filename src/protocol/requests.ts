import { z } from "zod";
import * as field from "./fields.ts";
import { MAX_PAGE_SIZE, MAX_SEARCH_LENGTH } from "./limits.ts";

const howMany = z.int().min(1).max(MAX_PAGE_SIZE);
const proof = { prime: field.prime, key: field.sealedKey, totp: field.code };

export const requirementsRequest = z.object({ bits: field.bits.optional() }).prefault({});

export const addRequest = z.object({
  prime: field.prime,
  totp: field.code,
  note: field.note.nullish(),
  seed: field.seed.nullish(),
  idempotencyKey: field.idempotencyKey.optional(),
});

export const noteRequest = z.object({ ...proof, note: field.note });

export const rekeyRequest = z.object({ ...proof, idempotencyKey: field.idempotencyKey.optional() });

export const primeRequest = z.object({ prime: field.prime });

export const fingerprintRequest = z.object({ fingerprint: field.fingerprint });

export const keyIdsRequest = z.object({ fingerprints: z.array(field.fingerprint).max(MAX_PAGE_SIZE) });

export const browseRequest = z
  .object({
    sort: z.enum(["newest", "smallest", "largest"]).default("newest"),
    bits: field.bits.optional(),
    seeded: z.boolean().optional(),
    search: z
      .string()
      .max(MAX_SEARCH_LENGTH, `Search for at most ${MAX_SEARCH_LENGTH} characters.`)
      .optional()
      .describe("Words that the note must all have."),
    cursor: field.fingerprint.nullish(),
    limit: howMany.default(25),
  })
  .prefault({});

export const randomRequest = z.object({
  bits: field.bits,
  count: howMany.default(1),
  unseeded: z.literal("allow", 'The only value is "allow".').optional().describe("Also pick primes that have no seed."),
});

export const dumpRequest = z
  .object({ cursor: field.fingerprint.nullish().describe("Resume after the prime with this fingerprint.") })
  .prefault({});

export type AddRequest = z.output<typeof addRequest>;
export type NoteRequest = z.output<typeof noteRequest>;
export type RekeyRequest = z.output<typeof rekeyRequest>;
export type BrowseRequest = z.output<typeof browseRequest>;
export type RandomRequest = z.output<typeof randomRequest>;
export type BrowseOptions = NonNullable<z.input<typeof browseRequest>>;
export type RandomOptions = z.input<typeof randomRequest>;
