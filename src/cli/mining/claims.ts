import type { Find } from "../../miner/search.ts";
import { admits, type Requirement } from "../../protocol/requirements.ts";
import { MIN_SEEDED_BITS } from "../../protocol/seed.ts";
import type { RegistryOptions } from "../registry.ts";
import { describeOutcome, openSubmitter } from "../submitter.ts";

export interface Claims {
  /** What the band required when mining began. */
  requirement: Requirement;
  /** Claims it in the background, after the earlier finds. */
  add(find: Find): void;
  /** Waits for every claim, and gives the number of finds that are not the user's. */
  finish(): Promise<number>;
}

/** Throws before any mining if the registry cannot be reached, or would refuse every prime of this size. */
export async function openClaims(
  options: RegistryOptions & { bits: number; note?: string },
  report: (line: string) => void,
): Promise<Claims> {
  const { bits, note } = options;
  const submitter = await openSubmitter(options);
  const requirement = await submitter.requirement(bits);
  if (!admits(requirement, { bits, trans: requirement.trans, seeded: bits >= MIN_SEEDED_BITS })) {
    throw new Error(
      `The registry would refuse a prime of ${bits} bits: its requirement for that band is ${requirement.bits} bits.`,
    );
  }

  let queue = Promise.resolve();
  let unclaimed = 0;
  return {
    requirement,
    add(find) {
      queue = queue.then(async () => {
        const outcome = await submitter.submit(find, { note });
        if (outcome.status !== "claimed" && outcome.status !== "owned") unclaimed++;
        report(describeOutcome(outcome));
      });
    },
    finish: () => queue.then(() => unclaimed),
  };
}
