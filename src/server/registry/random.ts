import { randomInt } from "node:crypto";
import type { ListedPrime } from "../../protocol/answers.ts";
import { GermainError } from "../../protocol/errors.ts";
import { MIN_DH_BITS } from "../../protocol/limits.ts";
import type { RandomRequest } from "../../protocol/requests.ts";
import { spend } from "./budget.ts";
import { LISTED, toListed } from "./listing.ts";
import type { Caller, Registry } from "./registry.ts";

export function tooSmallForDh(): GermainError {
  const advice = `Ask for ${MIN_DH_BITS} bits or more, or mine some: germain mine --bits ${MIN_DH_BITS} --submit`;
  return new GermainError(
    "notexist",
    `Primes under ${MIN_DH_BITS} bits are too weak to be served as Diffie-Hellman parameters. ${advice}`,
  );
}

/** Distinct primes, each equally likely. The slots of a size count from 0 without gaps, so a pick is a random number. */
export async function pickAtRandom(
  registry: Registry,
  caller: Caller,
  { bits, count, unseeded }: RandomRequest,
): Promise<ListedPrime[]> {
  if (bits < MIN_DH_BITS) throw tooSmallForDh();
  await spend(registry, caller, "read", count);
  const stock = await registry.db.tally.findMany({ where: { kind: "stock", scope: { in: [0, 1] }, value: bits } });
  const [plain = 0, seeded = 0] = [0, 1].map((scope) => stock.find((tally) => tally.scope === scope)?.count);
  const total = seeded + (unseeded ? plain : 0);

  const picks = new Set<number>();
  while (picks.size < Math.min(count, total)) picks.add(randomInt(total));
  const rows = await registry.db.prime.findMany({
    where: {
      OR: [
        { bits, seeded: true, slot: { in: [...picks].filter((pick) => pick < seeded) } },
        { bits, seeded: false, slot: { in: [...picks].filter((pick) => pick >= seeded).map((pick) => pick - seeded) } },
      ],
    },
    select: LISTED,
  });
  if (rows.length > 0) return rows.map(toListed);
  const others = plain > 0 && !unseeded ? " Or allow primes that have no seed, with ?unseeded=allow." : "";
  throw new GermainError(
    "notexist",
    `No ${unseeded ? "" : "seeded "}${bits}-bit prime is in stock. Mine some with "germain mine --bits ${bits} --submit", or at /mine.${others}`,
  );
}
