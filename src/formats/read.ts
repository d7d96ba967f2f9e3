// The one reader, for the command line, the paste box and uploads. docs/formats.md says what it takes.
import { bitLength } from "../math/integers/bits.ts";
import { MAX_BITS } from "../protocol/limits.ts";
import { decode } from "./decode.ts";
import { readDer, startsLikeDer } from "./der.ts";
import { MAX_INPUT_BYTES, ReadError, type ReadNumber } from "./reading.ts";
import { TextReader } from "./text.ts";

export { MAX_INPUT_BYTES, MAX_NUMBERS, ReadError, type ReadNumber } from "./reading.ts";

/**
 * Finds every number in a file's bytes or in pasted text, in order. It gives at least one, or throws ReadError.
 * The numbers need not be prime.
 */
export function readNumbers(input: Uint8Array | string): ReadNumber[] {
  if (input.length > MAX_INPUT_BYTES)
    throw new ReadError(null, `The input is larger than ${MAX_INPUT_BYTES / 2 ** 20} MiB. Split it.`);
  const isDer = typeof input !== "string" && startsLikeDer(input);
  const numbers = isDer ? readDer(input) : new TextReader(typeof input === "string" ? input : decode(input)).read();
  if (numbers.length === 0) throw new ReadError(null, "There is no number in this input.");
  const huge = numbers.find(({ value }) => value >> BigInt(MAX_BITS) > 0n);
  if (huge)
    throw new ReadError(
      isDer ? null : huge.line,
      `The number has ${bitLength(huge.value)} bits, and the limit is ${MAX_BITS}.`,
    );
  return numbers;
}
