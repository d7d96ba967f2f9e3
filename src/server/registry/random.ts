// Picks are even among seeds, since the primes of one seed share all but their last 64 bits. Each seed has a shelf for
// each size. Shelves, and the places on a shelf, count from 0 without gaps, so a pick is two random numbers.
import { randomInt } from "node:crypto";
import type { ListedPrime } from "../../protocol/answers.ts";
import { GermainError } from "../../protocol/errors.ts";
import { DH_INDEXES, MIN_DH_BITS } from "../../protocol/limits.ts";
import type { IndexedRequest, RandomRequest } from "../../protocol/requests.ts";
import type { Database } from "../db/connection.ts";
import { spend } from "./budget.ts";
import { LISTED, LISTED_SQL, type ListedRow, toListed } from "./listing.ts";
import type { Caller, Registry } from "./registry.ts";

interface Shelf {
  seed: string;
  size: number;
}

interface Place {
  seed: string;
  place: number;
}

export function tooSmallForDh(): GermainError {
  const advice = `Ask for ${MIN_DH_BITS} bits or more, or mine some: germain mine --bits ${MIN_DH_BITS} --submit`;
  return new GermainError(
    "notexist",
    `Primes under ${MIN_DH_BITS} bits are too weak to be served as Diffie-Hellman parameters. ${advice}`,
  );
}

function outOfStock(bits: number, { seededOnly = true, offerUnseeded = false } = {}): GermainError {
  const sentences = [
    `No ${seededOnly ? "seeded " : ""}${bits}-bit prime is in stock.`,
    `Mine some with "germain mine --bits ${bits} --submit", or at /mine.`,
    `The operator can run "germain admin stock ${bits}:${DH_INDEXES}", or set GERMAIN_STOCK=${bits}:${DH_INDEXES}.`,
  ];
  if (offerUnseeded) sentences.push("Or allow primes that have no seed, with ?unseeded=allow.");
  return new GermainError("notexist", sentences.join(" "));
}

/** Up to `count` distinct numbers from 0 to `limit` − 1, in random order. */
function distinctBelow(limit: number, count: number): number[] {
  const picks = new Set<number>();
  while (picks.size < Math.min(count, limit)) picks.add(randomInt(limit));
  return [...picks];
}

/** How many shelves a size has, and how many primes with no seed. */
async function countStock(db: Database, bits: number): Promise<{ shelves: number; plain: number }> {
  const [row] = await db.$queryRaw<{ shelves: number | null; plain: number | null }[]>`
    SELECT (SELECT max(slot) + 1 FROM shelf WHERE bits = ${bits}) AS shelves,
      (SELECT count FROM tally WHERE kind = 'stock' AND scope = 0 AND value = ${bits}) AS plain`;
  return { shelves: row?.shelves ?? 0, plain: row?.plain ?? 0 };
}

/** In the order of the slots given. */
function readShelves(db: Database, bits: number, slots: number[]): Promise<Shelf[]> {
  return db.$queryRaw`
    SELECT seed, (SELECT max(place) + 1 FROM prime WHERE seed = shelf.seed AND bits = shelf.bits) AS size
    FROM shelf WHERE bits = ${bits} AND slot = ANY(${slots}::int[]) ORDER BY array_position(${slots}::int[], slot)`;
}

function readPlaces(db: Database, bits: number, places: Place[]): Promise<ListedRow[]> {
  return db.$queryRaw`
    SELECT ${LISTED_SQL} FROM unnest(${places.map(({ seed }) => seed)}::text[], ${places.map(({ place }) => place)}::int[])
      WITH ORDINALITY AS wanted (seed, place, turn)
    JOIN prime ON prime.seed = wanted.seed AND prime.bits = ${bits} AND prime.place = wanted.place ORDER BY turn`;
}

/** Takes from the shelves in turns, so that none gives a second prime before each has given one. */
function dealPlaces(shelves: Shelf[], count: number): Place[] {
  const mostFromOne = count - shelves.length + 1;
  return shelves
    .flatMap(({ seed, size }) => distinctBelow(size, mostFromOne).map((place, turn) => ({ seed, place, turn })))
    .sort((a, b) => a.turn - b.turn)
    .slice(0, count);
}

/** Distinct primes. Where they are allowed, each prime with no seed counts as a seed of its own. */
export async function pickAtRandom(
  registry: Registry,
  caller: Caller,
  { bits, count, unseeded }: RandomRequest,
): Promise<ListedPrime[]> {
  if (bits < MIN_DH_BITS) throw tooSmallForDh();
  await spend(registry, caller, "read", count);
  const { db } = registry;
  const { shelves, plain } = await countStock(db, bits);
  const picks = distinctBelow(shelves + (unseeded ? plain : 0), count);
  const shelfSlots = picks.filter((pick) => pick < shelves);
  const plainSlots = picks.filter((pick) => pick >= shelves).map((pick) => pick - shelves);

  const rows: ListedRow[] = [];
  if (shelfSlots.length > 0) {
    const places = dealPlaces(await readShelves(db, bits, shelfSlots), count - plainSlots.length);
    rows.push(...(await readPlaces(db, bits, places)));
  }
  if (plainSlots.length > 0) {
    rows.push(
      ...(await db.prime.findMany({ where: { bits, seeded: false, slot: { in: plainSlots } }, select: LISTED })),
    );
  }
  if (rows.length === 0) throw outOfStock(bits, { seededOnly: !unseeded, offerUnseeded: plain > 0 && !unseeded });
  return rows.map(toListed);
}

/**
 * The newest shelves, in a ring: each new one takes over one index, so a script that fetches them all meets none twice.
 * With fewer shelves the indexes wrap, since such scripts save whatever they are sent.
 */
export async function pickByIndex(
  registry: Registry,
  caller: Caller,
  { bits, index }: IndexedRequest,
): Promise<ListedPrime[]> {
  if (bits < MIN_DH_BITS) throw tooSmallForDh();
  await spend(registry, caller, "read", 1);
  const { db } = registry;
  const { shelves } = await countStock(db, bits);
  if (shelves === 0) throw outOfStock(bits);
  const newest = shelves - 1;
  const slot = index > newest ? index % shelves : newest - ((newest - index) % DH_INDEXES);
  const wraps = Math.floor(index / shelves);
  const places = (await readShelves(db, bits, [slot])).map(({ seed, size }) => ({ seed, place: wraps % size }));
  const rows = await readPlaces(db, bits, places);
  if (rows.length === 0) throw outOfStock(bits);
  return rows.map(toListed);
}
