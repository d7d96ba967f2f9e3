// The one reader, for the command line, the paste box and uploads. docs/formats.md says what it takes, and how.
import { account } from "./account/account.ts";
import { applyStatements } from "./account/statements.ts";
import { Findings, Job } from "./job.ts";
import { readDer } from "./parse/der.ts";
import { parseSections } from "./parse/parse.ts";
import { attempt, MAX_INPUT_BYTES, ReadError, type Reading, type ReadNumber } from "./reading.ts";
import { recognise } from "./recognise/recognise.ts";
import { unwrap } from "./unwrap/unwrap.ts";

export { refuseSecretText } from "./account/secrets.ts";
export { MAX_INPUT_BYTES, MAX_NUMBERS, ReadError, type ReadNumber, SecretError } from "./reading.ts";

function readDocument(input: Uint8Array | string, job: Job): ReadNumber[] {
  const document = unwrap(input, job);
  if ("der" in document) return readDer(document.der);
  const findings = new Findings(job);
  parseSections(recognise(document.lines), findings);
  return applyStatements(findings);
}

/**
 * Finds every number in a file's bytes or in pasted text, in order, and says what it passed over. It gives at least one
 * number, or throws ReadError. The numbers need not be prime.
 */
export function read(input: Uint8Array | string): Reading {
  if (input.length > MAX_INPUT_BYTES)
    throw new ReadError(null, `The input is larger than ${MAX_INPUT_BYTES / 2 ** 20} MiB. Split it.`);
  const job = new Job(readDocument);
  return account(
    attempt(() => job.readDocument(input)),
    job,
  );
}

export function readNumbers(input: Uint8Array | string): ReadNumber[] {
  return read(input).numbers;
}
