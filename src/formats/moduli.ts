// OpenSSH's moduli(5): time, type, tests, trials, size, generator, modulus.
import { bitLength } from "../math/integers/bits.ts";
import { type Block, numberAt, ReadError } from "./reading.ts";

const DATED = /^(19|20)\d{12} \d( |$)/;
const UNDATED = /^\d+ [0-5] \d{1,2} \d+ \d+ [0-9a-f]+ [0-9a-f]{32}/i;
const SOPHIE_GERMAIN = "4";

/** @param text `lines[at]`, with single spaces and no comment */
export function readModuliLine(text: string, lines: readonly string[], at: number): Block | undefined {
  if (!DATED.test(text) && !UNDATED.test(text)) return undefined;
  const line = at + 1;
  const [, type, , , size, generator, ...modulus] = text.split(" ");
  if (generator === undefined || !/^\d+$/.test(size!)) {
    throw new ReadError(
      line,
      "The moduli line is cut short or damaged: it needs a time, type, tests, trials, size, generator and modulus.",
    );
  }
  // The size is one less than the length in bits. Some writers give the length itself.
  const bits = Number(size) + 1;
  let hex = modulus.join("").replace(/^0x/i, "");
  let next = at + 1;
  // Mail and terminals wrap these long lines.
  while (4 * hex.length < bits - 1 && /^[0-9a-f]+$/i.test(lines[next] ?? "")) hex += lines[next++];
  if (!/^[0-9a-f]+$/i.test(hex))
    throw new ReadError(line, `The moduli line is damaged: its modulus is ${hex ? "not hexadecimal" : "missing"}.`);
  const value = BigInt(`0x${hex}`);
  const actual = bitLength(value);
  if (actual !== bits && actual !== bits - 1) {
    throw new ReadError(
      line,
      `The moduli line is ${actual < bits ? "cut short" : "damaged"}: its size field stands for ${bits} bits, and its modulus has ${actual}.`,
    );
  }
  return { numbers: [numberAt(type === SOPHIE_GERMAIN ? 2n * value + 1n : value, line, next)], next };
}
