// From bytes, however they were saved, to text. Keyrings, backups and requests use this too.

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
