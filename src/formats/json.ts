import { isLosslessNumber, parse } from "lossless-json";
import {
  type Block,
  checkCount,
  checkSeed,
  isComment,
  numberAt,
  ReadError,
  type ReadNumber,
  relocated,
  SECRET_KEY,
} from "./reading.ts";

const MAX_JSON_DEPTH = 64;

const PRIME_KEY = /^(p|primes?|safe[ _-]?primes?|modulus|moduli|numbers?)$/i;
const RADIX_KEYS: Readonly<Record<string, string>> = { base10: "", dec: "", decimal: "", base16: "0x", hex: "0x" };

/** Reads the text of a JSON string or number. */
type ReadText = (text: string) => ReadNumber[];

export function startsJson(line: string): boolean {
  // A word in brackets heads a section of a settings file, and hex in brackets is a plain list.
  return /^(\{|\[(?![A-Za-z]| ?0[xX]))/.test(line);
}

/** The lines of the value that opens on `lines[at]`. JSON Lines holds many values, so the parser cannot find the end. */
function linesOfValue(lines: readonly string[], at: number): string[] {
  const taken: string[] = [];
  let depth = 0;
  for (let end = at; end < lines.length; end++) {
    let text = isComment(lines[end]!) ? "" : lines[end]!;
    for (let i = 0, inString = false; i < text.length; i++) {
      const character = text[i];
      if (character === '"') inString = !inString;
      else if (inString) i += Number(character === "\\");
      else if (character === "#" || text.startsWith("//", i)) text = text.slice(0, i).trimEnd();
      else if (character === "{" || character === "[") depth++;
      else if (character === "}" || character === "]") depth--;
      if (depth > MAX_JSON_DEPTH) throw new ReadError(end + 1, `JSON may nest at most ${MAX_JSON_DEPTH} deep.`);
    }
    if (depth <= 0) return [...taken, text.replace(/,$/, "")];
    taken.push(text);
  }
  throw new ReadError(
    at + 1,
    "The JSON that starts here is cut short or damaged: a bracket or a quote is never closed.",
  );
}

function parseLines(lines: readonly string[], line: number): unknown {
  const text = lines.join("\n");
  try {
    return parse(text);
  } catch (error) {
    const [cause, position = "0"] = (error as Error).message.split(" at position ");
    throw new ReadError(
      line + text.slice(0, Number(position)).split("\n").length - 1,
      `The JSON is damaged: ${cause!.slice(0, 80)}.`,
    );
  }
}

function scalar(value: unknown): string | undefined {
  return typeof value === "string"
    ? value
    : isLosslessNumber(value) && typeof value.value === "string"
      ? value.value
      : undefined;
}

/** Finds the primes in parsed JSON: under a name for one, in a top-level list, or as PEM in a string. */
function findNumbers(root: unknown, lines: readonly string[], firstLine: number, readText: ReadText): ReadNumber[] {
  // The parser keeps no positions, so each number is looked for after the one before.
  let cursor = 0;
  let count = 0;
  function lineOf(text: string): number {
    const start = JSON.stringify(text.slice(0, 200)).slice(1, -1);
    const next = lines.length === 1 ? 0 : lines.slice(cursor, cursor + 1000).findIndex((line) => line.includes(start));
    cursor += Math.max(next, 0);
    return firstLine + cursor;
  }

  function read(text: string, prefix = ""): ReadNumber[] {
    const line = lineOf(text);
    checkCount(++count);
    if (/^\d{1,5000}$/.test(text)) return [numberAt(BigInt(prefix + text), line)];
    return relocated(line, () => readText(/^0x/i.test(text) ? text : prefix + text));
  }

  /** One object may give its prime in several ways, which must agree. */
  function agreed([first = [], ...others]: ReadNumber[][]): ReadNumber[] {
    const differs = (other: ReadNumber[]): boolean =>
      other.length !== first.length || other.some(({ value }, i) => value !== first[i]!.value);
    if (others.some(differs))
      throw new ReadError(firstLine + cursor, "This JSON object gives its prime twice, and the two differ.");
    return first;
  }

  function withSeed(numbers: ReadNumber[], stated: unknown): ReadNumber[] {
    if (stated === undefined || stated === null || stated === "" || numbers.length !== 1) return numbers;
    return numbers.map((number) => ({ ...number, seed: checkSeed(scalar(stated) ?? "", number.line) }));
  }

  function walk(value: unknown, isPrime: boolean): ReadNumber[] {
    const text = scalar(value);
    if (text !== undefined) return isPrime || /BEGIN [\w. ]{0,6}DH PARAMETERS/.test(text) ? read(text) : [];
    if (Array.isArray(value)) return value.flatMap((item) => walk(item, isPrime));
    if (typeof value !== "object" || value === null) return [];
    const entries = Object.entries(value).map(([key, item]): [string, unknown] => [key.toLowerCase(), item]);
    const has = (name: RegExp): boolean => entries.some(([key]) => name.test(key));
    if (has(/^(d|private_?exponent)$/) && has(/^q$/)) throw new ReadError(firstLine + cursor, SECRET_KEY);
    const spellings = entries.flatMap(([key, item]) => {
      if (PRIME_KEY.test(key)) return [walk(item, true)];
      const digits = isPrime && Object.hasOwn(RADIX_KEYS, key) ? scalar(item) : undefined;
      return digits === undefined ? [] : [read(digits, RADIX_KEYS[key])];
    });
    const own = agreed(spellings.filter((numbers) => numbers.length > 0));
    const numbers =
      own.length > 0 ? own : entries.flatMap(([key, item]) => (PRIME_KEY.test(key) ? [] : walk(item, false)));
    return withSeed(numbers, entries.find(([key]) => key === "seed")?.[1]);
  }

  return walk(root, Array.isArray(root));
}

export function readJson(lines: readonly string[], at: number, readText: ReadText): Block {
  const own = linesOfValue(lines, at);
  const root = parseLines(own, at + 1);
  const numbers = findNumbers(root, own, at + 1, readText);
  if (numbers.length > 0) return { numbers, next: at + own.length };
  const { error } = root as { error?: unknown };
  const cause =
    typeof error === "string" ? `It is an error message: ${error.slice(0, 300)}` : 'Put it under "prime" or "p".';
  throw new ReadError(at + 1, `This JSON holds no prime. ${cause}`);
}
