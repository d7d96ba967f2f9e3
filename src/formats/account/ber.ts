// BER, read more loosely than any tool does. It shares no code with the parser that it keeps watch on.
import { fromBytes } from "../../math/integers/bytes.ts";

export const INTEGER = 2;
export const BIT_STRING = 3;
export const OCTET_STRING = 4;
export const OBJECT_IDENTIFIER = 6;
export const SEQUENCE = 16;

export interface Element {
  /** The number of a universal tag, whatever its form, or else -1. */
  tag: number;
  isConstructed: boolean;
  /** Empty if it is longer than the data. */
  contents: Uint8Array;
  /** All that follows its header. A loose reader does not stop at the end of a SEQUENCE. */
  inside: Uint8Array;
  /** All that follows it. */
  rest: Uint8Array;
}

/** The element at the start. Its tag and length may have any padding. */
export function firstElement(bytes: Uint8Array): Element | undefined {
  if (bytes.length < 2) return undefined;
  let at = 1;
  let tag = bytes[0]! & 0x1f;
  if (tag === 0x1f) {
    tag = 0;
    do tag = 128 * tag + (bytes[at]! & 0x7f);
    while (bytes[at++]! >= 0x80);
  }
  let length = bytes[at++] ?? 0;
  if (length >= 0x80) {
    const digits = bytes.subarray(at, at + length - 0x80);
    at += digits.length;
    length = digits.reduce((sum, digit) => 256 * sum + digit, 0);
  }
  const inside = bytes.subarray(at);
  return {
    tag: bytes[0]! < 0x40 ? tag : -1,
    isConstructed: (bytes[0]! & 0x20) !== 0,
    contents: inside.subarray(0, length <= inside.length ? length : 0),
    inside,
    rest: inside.subarray(Math.min(length, inside.length)),
  };
}

/** The tools ignore the sign of a group's numbers. */
export function unsignedOf(element: Element | undefined): bigint | undefined {
  return element?.tag === INTEGER && !element.isConstructed && element.contents.length > 0
    ? fromBytes(element.contents)
    : undefined;
}
