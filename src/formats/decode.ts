// From bytes, however they were saved, to clean lines.
import { MAX_LINES, ReadError } from "./reading.ts";

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: Math.ceil(bytes.length / 4) }, (_, i) => {
    const point = 4 * i + 4 <= bytes.length ? view.getUint32(4 * i, littleEndian) : Infinity;
    return point > 0x10ffff ? "\ufffd" : String.fromCodePoint(point);
  }).join("");
}

/** Text starts with a byte-order mark or, nearly always, with ASCII, whose zero bytes give its encoding away. */
export function utf16Of([a, b]: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if ((a === 0xff && b === 0xfe) || (a !== 0 && b === 0)) return "utf-16le";
  return a === 0 || (a === 0xfe && b === 0xff) ? "utf-16be" : undefined;
}

export function decode(bytes: Uint8Array): string {
  const [a, b, c, d] = bytes;
  const utf16 = utf16Of(bytes);
  if (utf16 === "utf-16le" && c === 0 && d === 0) return decodeUtf32(bytes, true);
  if (a === 0 && b === 0) return decodeUtf32(bytes, false);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Which code page hardly matters: they all agree on digits.
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

const COLOUR_CODE = new RegExp(`${String.fromCharCode(27)}\\[[\\d;]{0,20}[mK]`, "g");
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** Undoes typesetting. Unicode's own normalisation would not do: it turns 2⁵¹² into 2512. */
function toPlain(text: string): string {
  return text
    .replace(COLOUR_CODE, "")
    .replace(/\p{Cf}|ï»¿/gu, "")
    .replace(/[\p{Zs}\v\f]/gu, " ")
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"))
    .replace(/[⁰¹²³⁴-⁹]+/g, (power) => `^${[...power].map((digit) => SUPERSCRIPTS.indexOf(digit)).join("")}`)
    .replace(/[\u2010-\u2015\u2212]/g, "-")
    .replace(/[×·⋅]/g, "*")
    .replace(/[“”„]/g, '"')
    .replace(/[‘’]/g, "'");
}

/** Lines with nothing invisible in them. It stops one line past the limit. */
export function splitLines(text: string): string[] {
  // DOS ends a file with Ctrl-Z, and C with a zero.
  const body = "\0\x1a".includes(text.slice(-1)) ? text.slice(0, -1) : text;
  if (body.includes("\0"))
    throw new ReadError(
      null,
      "This is neither text nor DER. If it is an archive or a document, take the text out of it first.",
    );
  // Two carriage returns come from converting a file for Windows twice.
  return (/[^ -~\t\r\n]/.test(body) ? toPlain(body) : body).split(/\r{0,2}\n|[\r\u2028\u2029]/, MAX_LINES + 1);
}
