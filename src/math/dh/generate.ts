import { checkWhole } from "../search/checks.ts";
import { findOne, type SearchControls } from "../search/one-prime.ts";
import { MAX_SEARCH_BITS } from "../search/space.ts";
import { dhPem, generatorOf } from "./parameters.ts";
import { MIN_SEEDED_BITS, randomSeed } from "./seed.ts";
import { seededSpace, STEP } from "./seeded-space.ts";

export interface DhParameters {
  prime: bigint;
  generator: bigint;
  /** With it, anyone can check that the prime hides no trapdoor. */
  seed: string;
  /** PKCS#3, with the seed on a line above. */
  pem: string;
}

/** Public Diffie–Hellman parameters from a fresh seed. The seed gives the prime away, so never use it as a secret. */
export async function generateDhParameters(bits: number, options: SearchControls = {}): Promise<DhParameters> {
  checkWhole("The size in bits", bits, MIN_SEEDED_BITS, MAX_SEARCH_BITS);
  const seed = randomSeed();
  const prime = await findOne({ bits, step: STEP, newSpace: () => seededSpace(seed, bits) }, options);
  return { prime, generator: generatorOf(prime), seed, pem: dhPem({ prime, seed }) };
}
