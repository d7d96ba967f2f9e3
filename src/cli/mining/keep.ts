// `mine --keep`: whether the --out file holds what the command would write.
import { statSync } from "node:fs";
import { faultOfParameters } from "../../formats/parameters.ts";
import { MAX_INPUT_BYTES } from "../../formats/reading.ts";
import type { Format } from "../../formats/write.ts";
import { bitLength } from "../../math/integers/bits.ts";
import { verifyInOrder } from "../../math/primality/verify-many.ts";
import { isSeededBy, MIN_SEEDED_BITS } from "../../math/dh/seed.ts";
import { UsageError } from "../failure.ts";
import { readLimited } from "../files.ts";
import { readInput } from "../input.ts";
import { counted, remark } from "../print.ts";

/** What a file of each format shows. The reader takes any of them, but the program that will load the file does not. */
const MARKS: Record<Format, RegExp> = {
  dec: /^\d+\r?$/m,
  hex: /^0x[\da-f]+\r?$/im,
  pem: /^-----BEGIN (X9\.42 )?DH PARAMETERS-----/m,
  // A SEQUENCE's tag, its length, and an INTEGER's tag.
  // eslint-disable-next-line no-control-regex
  der: /^\x30[^]{1,3}\x02/,
  moduli: /^\d{14} /m,
  json: /"prime"\s*:/,
};

interface Wanted {
  bits: number;
  count: number;
  format: Format;
  seed?: string;
  force?: boolean;
}

async function faultOf(file: string, { bits, count, format, seed }: Wanted): Promise<string | undefined> {
  const bytes = await readLimited(file, MAX_INPUT_BYTES);
  if (!MARKS[format].test(bytes.toString("latin1"))) return `it is not in the format ${format}`;
  const numbers = await readInput(file).catch((error: unknown) => {
    if (error instanceof UsageError) return error;
    throw error;
  });
  if (numbers instanceof UsageError) return `it cannot be read (${numbers.message.replace(/\.$/, "")})`;

  const primes = new Set(numbers.map(({ value }) => value));
  if (primes.size < count) return `it holds ${counted(primes.size, "number")}, and not ${count}`;
  for (const number of numbers) {
    const { value, seed: stated } = number;
    if (bitLength(value) !== bits) return `it holds a number of ${bitLength(value)} bits, and not ${bits}`;
    if (stated !== null && !isSeededBy(value, stated)) return "it holds a seed that does not give its prime";
    if (seed && bits >= MIN_SEEDED_BITS && !isSeededBy(value, seed)) return "it holds a prime of another seed";
  }
  for await (const { verdict } of verifyInOrder(primes)) {
    if (!verdict.safe) return "it holds a number that is not a safe prime";
  }
  const unfit = numbers.map(faultOfParameters).find(Boolean);
  return unfit ? `its parameters are unfit (${unfit.replace(/\.$/, "")})` : undefined;
}

/** False if there is mining to do. Other contents than valid ones are replaced only with --force. */
export async function isWorthKeeping(file: string, wanted: Wanted): Promise<boolean> {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size === 0) return false;
  const fault = await faultOf(file, wanted);
  if (!fault) return true;
  if (!wanted.force) throw new UsageError(`${file} is not valid: ${fault}. Add --force to replace it.`);
  remark(`Replacing ${file}: ${fault}.`);
  return false;
}
