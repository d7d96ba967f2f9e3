// `mine --keep`: whether the --out file holds what the command would write.
import { statSync } from "node:fs";
import { assess } from "../../formats/assess.ts";
import type { Format } from "../../formats/write.ts";
import { isSeededBy, MIN_SEEDED_BITS } from "../../math/dh/seed.ts";
import { bitLength } from "../../math/integers/bits.ts";
import { verifyInOrder } from "../../math/primality/verify-many.ts";
import { UsageError } from "../failure.ts";
import { readInput } from "../input/numbers.ts";
import { counted, remark } from "../output/print.ts";

interface Wanted {
  bits: number;
  count: number;
  format: Format;
  seed?: string;
  force?: boolean;
}

async function faultOf(file: string, { bits, count, format, seed }: Wanted): Promise<string | undefined> {
  const numbers = await readInput(file, { strict: true }).catch((error: unknown) => {
    if (error instanceof UsageError) return error;
    throw error;
  });
  if (numbers instanceof UsageError)
    return `it cannot be read in the format ${format} (${numbers.message.replace(/\.$/, "")})`;
  if (numbers[0]!.exact !== format) return `it is not in the format ${format}`;

  const primes = new Set(numbers.map(({ value }) => value));
  if (primes.size < count) return `it holds ${counted(primes.size, "number")}, and not ${count}`;
  for (const value of primes) {
    if (bitLength(value) !== bits) return `it holds a number of ${bitLength(value)} bits, and not ${bits}`;
    if (seed && bits >= MIN_SEEDED_BITS && !isSeededBy(value, seed)) return "it holds a prime of another seed";
  }
  let index = 0;
  for await (const { verdict } of verifyInOrder(numbers.map(({ value }) => value))) {
    const [fault] = assess(numbers[index++]!, verdict).faults;
    if (fault?.kind === "unsafe") return "it holds a number that is not a safe prime";
    if (fault?.kind === "seed") return "it holds a seed that does not give its prime";
    if (fault) return `its parameters are unfit (${fault.reason.replace(/\.$/, "")})`;
  }
  return undefined;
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
