// CSV, TSV and Markdown tables whose header names a column of primes.
import { isRemark } from "./lines.ts";
import { type Block, checkLength, ReadError, type ReadNumber } from "./reading.ts";

const PRIME_COLUMN = /^(p|(safe[ _-]?)?primes?|modulus|numbers?)$/i;
/** It starts as a comment does. */
export const SPREADSHEET_ERROR = /^#(N\/A\b|DIV\/0!|NUM!|VALUE!|REF!|NULL!|NAME\?)/;

const hasOpenQuote = (text: string): boolean => text.split('"').length % 2 === 0;

/** A cell in quotes may hold the separator. */
function splitCells(line: string, separator: string): string[] {
  const cells = [""];
  let quoted = false;
  for (const character of line) {
    if (character === '"') quoted = !quoted;
    else if (character === separator && !quoted) cells.push("");
    else cells[cells.length - 1] += character;
  }
  return cells.map((cell) => cell.trim());
}

export function isPrimeHeading(text: string): boolean {
  return PRIME_COLUMN.test(text.replace(/^"|"$/g, ""));
}

/**
 * Reads from a header on `lines[at]` to the end of the input.
 * @param readCell reads a prime's cell, and states its seed
 */
export function readTable(
  lines: readonly string[],
  at: number,
  readCell: (text: string, seed: string, line: number) => ReadNumber,
): Block | undefined {
  const header = lines[at]!;
  const separator = /[\t;|,]/.exec(header.trim())?.[0];
  if (separator === undefined || !/^[\w \t;|,"()-]{1,1000}$/.test(header) || /\d{4}/.test(header)) return undefined;
  const names = splitCells(header, separator);
  const primeColumn = names.findIndex((name) => PRIME_COLUMN.test(name));
  if (primeColumn < 0 || names.some((name) => /^\d/.test(name))) return undefined;
  const seedColumn = names.findIndex((name) => /^seed$/i.test(name));

  const numbers: ReadNumber[] = [];
  for (let next = at + 1; next < lines.length;) {
    const line = next + 1;
    let row = lines[next++]!;
    const text = row.trim();
    if (
      /^(#|\/\/)/.test(text)
        ? !SPREADSHEET_ERROR.test(text)
        : /^[-:;|,"\s]*$/.test(text) || isRemark(text) || row === header
    )
      continue;
    // A cell in quotes may hold line ends too.
    for (let open = hasOpenQuote(row); open; open = !hasOpenQuote(lines[next++]!)) {
      if (next === lines.length) throw new ReadError(line, "A quote opens in this row, and is never closed.");
      row += `\n${lines[next]}`;
      checkLength(row.length, line);
    }
    checkLength(row.length, line);
    const cells = splitCells(row, separator);
    const cell = cells[primeColumn];
    if (cells.slice(names.length).some(Boolean))
      throw new ReadError(line, `This row has ${cells.length} cells, and the header has ${names.length}.`);
    if (!cell) throw new ReadError(line, `This row has nothing in the column "${names[primeColumn]}".`);
    numbers.push(readCell(cell, cells[seedColumn] ?? "", line));
  }
  return { numbers, next: lines.length };
}
