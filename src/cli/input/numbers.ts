// A command's <file|number|-> arguments.
import { stat } from "node:fs/promises";
import type { ReadOptions } from "../../formats/read.ts";
import {
  MAX_INPUT_BYTES,
  quote,
  ReadError,
  type ReadNumber,
  SecretError,
  withoutSecrets,
} from "../../formats/reading.ts";
import type { Format } from "../../formats/write.ts";
import { codeOf, UsageError } from "../failure.ts";
import { nameOfInput, readLimited } from "../files.ts";
import { remark } from "../output/print.ts";

/** More remarks than this about one input would bury the results. */
const MAX_REMARKS = 10;

export interface InputNumber extends ReadNumber {
  /** The format of its input if that is exact, or null if the number was only extracted. */
  exact: Format | null;
  /** The file, "-" for standard input, or null for a number in the argument itself. */
  source: string | null;
  /** Where it came from, for people. */
  place: string;
}

function placeOf({ value, line, lastLine }: ReadNumber, source: string | null): string {
  if (source !== null) return `${nameOfInput(source)}:${lastLine > line ? `${line}-${lastLine}` : line}`;
  const digits = value.toString();
  return digits.length > 24 ? `${digits.slice(0, 10)}…${digits.slice(-10)}` : digits;
}

/** The reader loads on use, to keep `germain --help` quick. */
async function readNumbers(
  input: Buffer | string,
  source: string | null,
  options: ReadOptions,
): Promise<InputNumber[]> {
  const { numbers, passedOver, exact } = (await import("../../formats/read.ts")).read(input, options);
  const name = nameOfInput(source ?? "argument");
  for (const { line, what } of passedOver.slice(0, MAX_REMARKS)) remark(`${name}:${line}: passed over ${what}.`);
  if (passedOver.length > MAX_REMARKS) remark(`${name}: passed over ${passedOver.length - MAX_REMARKS} more.`);
  return numbers.map((number) => ({ ...number, exact, source, place: placeOf(number, source) }));
}

async function isFile(argument: string): Promise<boolean> {
  try {
    await stat(argument);
    return true;
  } catch (error) {
    // Reading it will tell the user that it is out of reach.
    return codeOf(error) === "EACCES" && argument.includes("/");
  }
}

async function readArgument(argument: string, options: ReadOptions): Promise<InputNumber[]> {
  // Otherwise a mistyped name would be reported as a bad number.
  const looksLikePath = /^\S*(\.[a-z]\w*|\/\S*[g-wyz]\S*)$/i.test(argument.slice(-200)) && !/\d\.e\d/i.test(argument);
  try {
    return await readNumbers(argument, null, options);
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    if (error instanceof SecretError) throw new UsageError(error.reason);
    // Base64 has slashes too, but no point.
    const name = argument.includes(".") ? argument.slice(0, 200) : withoutSecrets(argument.slice(0, 200));
    if (looksLikePath || /^[a-z][\w-]*$/i.test(argument))
      throw new UsageError(`There is no file named "${name}", and it is not a number.`);
    throw new UsageError(`${quote(argument)}: ${error.message.replace(/^Line 1: /, "")}`);
  }
}

/** An argument names a file if one exists, and is otherwise read as text. Throws UsageError. */
export async function readInput(argument: string, options: ReadOptions = {}): Promise<InputNumber[]> {
  if (argument !== "-" && !(await isFile(argument))) return readArgument(argument, options);
  const bytes = await readLimited(argument, MAX_INPUT_BYTES);
  try {
    return await readNumbers(bytes, argument, options);
  } catch (error) {
    throw error instanceof ReadError ? new UsageError(`${nameOfInput(argument)}: ${error.message}`) : error;
  }
}

/** Reads all that is about to be sent. A key's modulus may stand in another argument than its prime, or in the note. */
export async function readInputsToSend(inputs: readonly string[], note = ""): Promise<InputNumber[]> {
  let numbers: InputNumber[] = [];
  for (const input of inputs) numbers = numbers.concat(await readInput(input, { toSend: true }));
  await refuseSecretsIn(note, inputs.length > 1 || note !== "" ? numbers : []);
  return numbers;
}

/** Throws UsageError if text that is about to be published, alone or with these numbers, looks like a private key. */
export async function refuseSecretsIn(note: string, numbers: readonly { value: bigint }[] = []): Promise<void> {
  const { refuseSecretText } = await import("../../formats/read.ts");
  try {
    refuseSecretText(note, numbers);
  } catch (error) {
    throw error instanceof ReadError ? new UsageError(`Nothing was sent. ${error.reason}`) : error;
  }
}
