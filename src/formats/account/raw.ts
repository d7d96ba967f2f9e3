// The last guard: whatever kind a file was taken for, no tool may find a group in its raw bytes that was not read.
// Each search here finds all that its tool would, and a little more.
import { bytesToHex } from "@noble/hashes/utils.js";
import { bitLength } from "../../math/integers/bits.ts";
import { ReadError, type ReadNumber } from "../reading.ts";
import { byteText, fromBase64 } from "../unwrap/base64.ts";
import { firstElement, INTEGER, OBJECT_IDENTIFIER, SEQUENCE, unsignedOf } from "./ber.ts";

/** The prime, and then up to two more numbers in the order in which they are stored. */
type Group = bigint[];

/** What a tool would take, and from where. It has no group if there is no telling which. */
interface Taking {
  tool: string;
  offset: number;
  group?: Group;
}

/** dhKeyAgreement and dhpublicnumber. */
const DH_ALGORITHMS = ["2a864886f70d010301", "2a8648ce3e0201"];

function groupOfParameters(bytes: Uint8Array): Group | undefined {
  const outer = firstElement(bytes);
  const first = outer?.tag === SEQUENCE && outer.isConstructed ? firstElement(outer.inside) : undefined;
  const second = first && firstElement(first.rest);
  const [prime = 0n, ...others] = [first, second, second && firstElement(second.rest)].map(unsignedOf);
  // Less is a private key's version.
  return prime > 1n && others[0] !== undefined ? [prime, ...others.filter((other) => other !== undefined)] : undefined;
}

/** A public key is { { algorithm, parameters }, … }, and a private one has a version first. */
function groupOfKey(bytes: Uint8Array): Group | undefined {
  const outer = firstElement(bytes);
  const first = outer?.tag === SEQUENCE ? firstElement(outer.inside) : undefined;
  const algorithm = first?.tag === INTEGER ? firstElement(first.rest) : first;
  const name = algorithm?.tag === SEQUENCE ? firstElement(algorithm.inside) : undefined;
  const isDh = name?.tag === OBJECT_IDENTIFIER && DH_ALGORITHMS.includes(bytesToHex(name.contents));
  return isDh ? groupOfParameters(name.rest) : undefined;
}

const groupIn = (der: Uint8Array): Group | undefined => groupOfParameters(der) ?? groupOfKey(der);

const BEGIN = "-----BEGIN ";
const DASHES = "-----";
/** OpenSSL ignores a header of up to this many characters. */
const MAX_IGNORED_HEADER = 10;
/** From a visible character that base64 lacks, a tool fails or skips to the next line. */
const FOREIGN_TO_LINE_END = /[!-*,\-.:-@[-`{-~][^\n]*/g;
const NOT_BASE64 = /[^A-Za-z0-9+/]+/g;
/** The first digit of base64 that starts with a SEQUENCE's tag, in its short or long form. */
const SEQUENCE_DIGIT = /[MP]/;

/** GnuTLS takes a BEGIN anywhere, even in a comment. OpenSSL wants it to start a line, or a 254-byte piece of one. */
function* fromPem(text: string): Generator<Taking> {
  const tool = "OpenSSL or GnuTLS";
  for (let offset = text.indexOf(BEGIN); offset >= 0;) {
    const following = text.indexOf(BEGIN, offset + BEGIN.length);
    const [block = ""] = text.slice(offset + BEGIN.length, following < 0 ? undefined : following).split("-----END ", 1);
    const endOfLabel = block.indexOf(DASHES);
    const label = block.slice(0, Math.max(endOfLabel, 0));
    // A zero hides the rest of a line from C, and OpenSSL would decrypt a block.
    if (/^[^\n]*PARAMETERS/.test(label) && /\0|Proc-Type/.test(block)) yield { tool, offset };
    if (endOfLabel >= 0 && label !== "RSA PUBLIC KEY") {
      const body = block.slice(endOfLabel + DASHES.length);
      const digits = body.replace(FOREIGN_TO_LINE_END, "").replace(NOT_BASE64, "");
      for (let start = 0; start <= MAX_IGNORED_HEADER; start++) {
        const group = SEQUENCE_DIGIT.test(digits.charAt(start)) && groupIn(fromBase64(digits.slice(start)));
        if (group) yield { tool, offset, group };
      }
    }
    offset = following;
  }
}

/** Older versions of sshd read a longer line in pieces, so its end is no comment. */
const SSHD_LINE_BUFFER = 4095;
const SSHD_COMMENT = /^[ \t\r]*#/;
/** Type 2, tests, trials, size, generator and modulus. The time may be anything, and junk may follow the hex. */
const SSHD_FIELDS = /2 \s*\+?\d+ \s*\+?\d+ \s*\+?(\d+) (-?[0-9a-f]+)[^ ]* (-?[0-9a-f]{16,})[^ ]*$/i;
const SSHD_FIELD_COUNT = 6;

const signedHex = (hex: string): bigint => (hex.startsWith("-") ? -BigInt(`0x${hex.slice(1)}`) : BigInt(`0x${hex}`));

function groupOfModuliLine(line: string): Group | undefined {
  if (!line.includes("2 ") || (SSHD_COMMENT.test(line) && line.length < SSHD_LINE_BUFFER)) return undefined;
  const [visible = ""] = line.split("\0", 1);
  const [type = "", ...rest] = visible.split(" ").slice(-SSHD_FIELD_COUNT);
  const [, size, generator, modulus] = SSHD_FIELDS.exec([type.slice(-1), ...rest].join(" ")) ?? [];
  if (modulus === undefined) return undefined;
  const prime = signedHex(modulus);
  return bitLength(prime) === Number(size) + 1 ? [prime, signedHex(generator!)] : undefined;
}

function* takingsFrom(bytes: Uint8Array, text: string): Generator<Taking> {
  const der = groupIn(bytes);
  if (der) yield { tool: "OpenSSL or GnuTLS, as DER,", offset: 0, group: der };
  yield* fromPem(text);
  let offset = 0;
  for (const line of text.split("\n")) {
    const group = groupOfModuliLine(line);
    if (group) yield { tool: "sshd", offset, group };
    offset += line.length + 1;
  }
}

function keyOf(numbers: readonly (bigint | number | undefined)[]): string {
  return numbers.flatMap((number) => number?.toString(32) ?? []).join();
}

/** @param files the input first, and then whatever was unwrapped from it */
export function refuseUnreadGroups(files: readonly Uint8Array[], numbers: readonly ReadNumber[]): void {
  const checked = new Set<string>();
  for (const { value, generator, order, privateLength, structure } of numbers) {
    if (generator === undefined) continue;
    checked.add(keyOf(structure === "dsa" ? [value, order, generator] : [value, generator, order ?? privateLength]));
  }
  files.forEach((bytes, index) => {
    const text = byteText(bytes);
    for (const { tool, offset, group } of takingsFrom(bytes, text)) {
      if (group && checked.has(keyOf(group))) continue;
      throw new ReadError(
        index === 0 ? text.slice(0, offset).split("\n").length : null,
        `${tool} could take a group from here that Germain does not read, such as one hidden in a comment. Do not use this file.`,
      );
    }
  });
}
