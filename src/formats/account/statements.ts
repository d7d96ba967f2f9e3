// Lines that say something about the next number.
import { bitLength } from "../../math/integers/bits.ts";
import type { Findings } from "../job.ts";
import { ReadError, type ReadNumber } from "../reading.ts";

/** Both lists are in the order of their lines. */
function pairUp<T extends { line: number }>(
  statements: readonly T[],
  numbers: readonly ReadNumber[],
  what: string,
): [T, ReadNumber][] {
  let at = 0;
  return statements.map((statement) => {
    while (at < numbers.length && numbers[at]!.lastLine < statement.line) at++;
    if (at === numbers.length)
      throw new ReadError(statement.line, `No number follows this ${what}. It belongs directly above its prime.`);
    return [statement, numbers[at]!];
  });
}

/** `openssl dhparam -text` and certtool give each prime twice: as text, and beside that as PEM. */
function mergeDumps(numbers: readonly ReadNumber[], dumped: ReadonlySet<ReadNumber>): ReadNumber[] {
  const isDumpOf = (dump: ReadNumber, pem: ReadNumber): boolean =>
    dumped.has(dump) &&
    dump.structure === undefined &&
    pem.structure !== undefined &&
    dump.value === pem.value &&
    (dump.generator ?? pem.generator) === pem.generator &&
    (dump.seed ?? pem.seed) === (pem.seed ?? dump.seed);
  const merged: ReadNumber[] = [];
  for (let at = 0; at < numbers.length; at++) {
    const [first, second] = [numbers[at]!, numbers[at + 1]];
    const twins = second !== undefined && (isDumpOf(first, second) || isDumpOf(second, first));
    merged.push(
      twins
        ? {
            ...(first.structure ? first : second),
            line: first.line,
            lastLine: first.lastLine,
            seed: first.seed ?? second.seed,
          }
        : first,
    );
    if (twins) at++;
  }
  return merged;
}

export function applyStatements({ numbers, seeds, sizes, dumped }: Findings): ReadNumber[] {
  for (const [{ line, seed }, number] of pairUp(seeds, numbers, "seed")) {
    if ((number.seed ?? seed) !== seed)
      throw new ReadError(line, `The number on line ${number.line} has two different seeds.`);
    number.seed = seed;
  }
  const headed = pairUp(sizes, numbers, "heading").map(([{ line, bits }, number]) => {
    const actual = bitLength(number.value);
    if (actual !== bits)
      throw new ReadError(
        number.line,
        `The number is cut short or damaged: line ${line} announces ${bits} bits, and it has ${actual}.`,
      );
    return number;
  });
  return mergeDumps(numbers, new Set([...dumped, ...headed]));
}
