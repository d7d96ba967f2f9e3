import { fromBytes } from "./bytes.ts";
import { abs, type Integer, toExactBigInt } from "./basics.ts";
import { checkRadix } from "./radix.ts";

export const RADIXES = { dec: 10, hex: 16, oct: 8, bin: 2 } as const;

export interface FormatOptions {
  /** Goes after the sign and before the padding, such as "0x". */
  prefix?: string;
  /** Digits in a group, counted from the right. */
  groupSize?: number;
  /** Goes between groups. The default is a space. */
  delimiter?: string;
  /** The least length of the whole text, with its sign, prefix and delimiters. */
  width?: number;
  /** What fills the width, left of the digits. The default is "0". */
  padding?: string;
  /** For bytes: their order. The default is big-endian. */
  littleEndian?: boolean;
  /** For bytes: whether to drop leading zeros. The default is to drop them, except in binary. */
  trim?: boolean;
}

/** Writes a number, or unsigned bytes, in a named base or a radix from 2 to 36. */
export function formatInteger(
  value: Integer | Uint8Array | readonly number[],
  base: keyof typeof RADIXES | number = "dec",
  options: FormatOptions = {},
): string {
  const radix = typeof base === "number" ? base : Object.hasOwn(RADIXES, base) ? RADIXES[base] : undefined;
  if (radix === undefined) throw new RangeError(`The base must be dec, hex, oct, bin or a radix, not "${base}".`);
  checkRadix(radix);
  const {
    prefix = "",
    groupSize = 0,
    delimiter = " ",
    width = 0,
    padding = "0",
    littleEndian,
    trim = radix !== 2,
  } = options;
  if (!Number.isInteger(groupSize) || groupSize < 0)
    throw new RangeError(`The group size must be a whole number, not ${groupSize}.`);

  // biguint-format reads a string as hexadecimal, and BigInt would read it as decimal.
  if (typeof value === "string") throw new TypeError("Read a string with parseInteger first.");
  const isBytes = typeof value === "object";
  const n = isBytes ? fromBytes(checkedBytes(value), { littleEndian }) : toExactBigInt(value);
  const fullLength = isBytes && !trim ? ((1n << BigInt(8 * value.length)) - 1n).toString(radix).length : 0;
  const digits = abs(n).toString(radix).padStart(fullLength, "0");
  const lead = (n < 0n ? "-" : "") + prefix;
  return lead + group(digits, groupSize, delimiter).padStart(width - lead.length, padding);
}

function checkedBytes(values: Uint8Array | readonly number[]): Uint8Array {
  const bytes = Uint8Array.from(values);
  const wrong = bytes.findIndex((byte, i) => byte !== values[i]);
  if (wrong !== -1) throw new RangeError(`A byte must be from 0 to 255, not ${values[wrong]}.`);
  return bytes;
}

function group(digits: string, size: number, delimiter: string): string {
  if (size === 0) return digits;
  const groups: string[] = [];
  for (let end = digits.length; end > 0; end -= size) groups.push(digits.slice(Math.max(0, end - size), end));
  return groups.reverse().join(delimiter);
}
