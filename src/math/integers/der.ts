// Just enough DER for keys and parameters that Germain builds itself. Strangers' files go through a real parser.
import { concatBytes } from "@noble/hashes/utils.js";
import { toBytes } from "./bytes.ts";

export const INTEGER = 0x02;
export const OCTET_STRING = 0x04;
export const SEQUENCE = 0x30;

export function der(tag: number, ...parts: Uint8Array[]): Uint8Array {
  const body = concatBytes(...parts);
  const length = toBytes(BigInt(body.length));
  return concatBytes(body.length < 0x80 ? Uint8Array.of(tag) : Uint8Array.of(tag, 0x80 | length.length), length, body);
}

export function derInteger(n: bigint): Uint8Array {
  return der(INTEGER, toBytes(n, { signed: true }));
}

/** What follows the tag and length of a DER element. */
export function derContents(element: Uint8Array): Uint8Array {
  const length = element[1] ?? 0;
  return element.subarray(length < 0x80 ? 2 : 2 + (length & 0x7f));
}
