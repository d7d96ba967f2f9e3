// Step 4: settles what the input gave, what was passed over, and whether any of it may be used.
import { bitLength } from "../../math/integers/bits.ts";
import { screenSafePrime } from "../../math/primality/safe-prime.ts";
import { MAX_BITS } from "../../protocol/limits.ts";
import type { Job, Sighting } from "../job.ts";
import { isLong, type PassedOver, ReadError, type Reading, type ReadNumber, SecretError } from "../reading.ts";
import { describeForeign } from "../recognise/foreign.ts";
import { refuseUnreadGroups } from "./raw.ts";
import { refuseSecrets } from "./secrets.ts";

/** Now and then a fingerprint has no small factor. */
const FINGERPRINT_BITS = 96;

function couldBeMeant({ role, value }: Sighting, read: ReadonlySet<bigint>): boolean {
  const isNamedAsOther = ["generator", "order", "other", "seed"].includes(role);
  if (value === undefined) return !isNamedAsOther;
  if (read.has(value) || read.has(2n * value + 1n)) return false;
  if (isNamedAsOther) return bitLength(value) > FINGERPRINT_BITS && screenSafePrime(value).safe;
  return isLong(value) || (role !== "detail" && screenSafePrime(value).safe);
}

function passedOverIn({ sightings }: Job, numbers: readonly ReadNumber[]): PassedOver[] {
  const passed = sightings.filter(({ taken }) => !taken);
  const read = new Set(passed.length > 0 ? numbers.map(({ value }) => value) : []);
  return passed.filter((sighting) => couldBeMeant(sighting, read)).map(({ line, what }) => ({ line, what }));
}

function explainFailure(fault: ReadError | undefined, job: Job): ReadError {
  const foreign = describeForeign(job.texts.at(-1) ?? "");
  if (foreign) return new ReadError(null, foreign);
  if (fault) return fault;
  const [passed] = passedOverIn(job, []);
  const hint = passed ? ` Line ${passed.line} has ${passed.what}, which was passed over.` : "";
  return new ReadError(null, job.instead ?? `There is no number in this input.${hint}`);
}

/** @param outcome what the first three steps came to */
export function account(outcome: ReadNumber[] | ReadError, job: Job): Reading {
  const hasArmouredKey = refuseSecrets(job.texts, job.sightings);
  if (outcome instanceof ReadError || outcome.length === 0) {
    const failure = explainFailure(outcome instanceof ReadError ? outcome : undefined, job);
    if (!hasArmouredKey) throw failure;
    throw new SecretError(failure.line, `${failure.reason} The private key in it is secret, and is never read.`);
  }
  const huge = outcome.find(({ value }) => value >> BigInt(MAX_BITS) > 0n);
  if (huge)
    throw new ReadError(huge.line, `The number has ${bitLength(huge.value)} bits, and the limit is ${MAX_BITS}.`);
  refuseUnreadGroups(job.files, outcome);
  return { numbers: outcome, passedOver: passedOverIn(job, outcome) };
}
