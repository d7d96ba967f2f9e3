import { dhPem, generatorOf } from "../dh/parameters.ts";
import { MIN_SEEDED_BITS, randomSeed } from "../dh/seed.ts";
import { seededRange } from "../dh/seeded-range.ts";
import { checkSize } from "../search/limits.ts";
import { firstSafePrime, type SearchControls } from "./first-safe-prime.ts";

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
  checkSize(bits, MIN_SEEDED_BITS);
  const seed = randomSeed();
  const prime = await firstSafePrime(seededRange(seed, bits), options);
  return { prime, generator: generatorOf(prime), seed, pem: dhPem({ prime, seed }) };
}
