// A command's <file|number|-> arguments.
import { stat } from "node:fs/promises";
import { MAX_INPUT_BYTES, quote, ReadError, type ReadNumber } from "../formats/reading.ts";
import { UsageError } from "./failure.ts";
import { codeOf, readLimited } from "./files.ts";

export interface InputNumber extends ReadNumber {
  /** The file, "-" for standard input, or null for a number in the argument itself. */
  source: string | null;
  /** Where it came from, for people. */
  place: string;
}

/** The reader loads on use, to keep `germain --help` quick. */
async function readNumbers(input: Uint8Array | string): Promise<ReadNumber[]> {
  return (await import("../formats/read.ts")).readNumbers(input);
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

async function readArgument(argument: string): Promise<InputNumber[]> {
  // Otherwise a mistyped name would be reported as a bad number.
  const looksLikePath = /^\S*(\.[a-z]\w*|\/\S*[g-wyz]\S*)$/i.test(argument.slice(-200)) && !/\d\.e\d/i.test(argument);
  try {
    return (await readNumbers(argument)).map((number) => ({ ...number, source: null, place: shorten(number.value) }));
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    if (looksLikePath || /^[a-z][\w-]*$/i.test(argument))
      throw new UsageError(`There is no file named "${argument.slice(0, 200)}", and it is not a number.`);
    throw new UsageError(`${quote(argument)}: ${error.message.replace(/^Line 1: /, "")}`);
  }
}

function shorten(value: bigint): string {
  const digits = value.toString();
  return digits.length > 24 ? `${digits.slice(0, 10)}…${digits.slice(-10)}` : digits;
}

/** An argument names a file if one exists, and is otherwise read as text. Throws UsageError. */
export async function readInput(argument: string): Promise<InputNumber[]> {
  if (argument !== "-" && !(await isFile(argument))) return readArgument(argument);
  const name = argument === "-" ? "stdin" : argument;
  const bytes = await readLimited(argument, MAX_INPUT_BYTES);
  try {
    return (await readNumbers(bytes)).map((number) => {
      const lines = number.lastLine > number.line ? `${number.line}-${number.lastLine}` : number.line;
      return { ...number, source: argument, place: `${name}:${lines}` };
    });
  } catch (error) {
    throw error instanceof ReadError ? new UsageError(`${name}: ${error.message}`) : error;
  }
}
