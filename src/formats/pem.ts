import { readParameters } from "./der.ts";
import { type Block, isComment, ReadError, type ReadNumber } from "./reading.ts";

// Word processors shorten the runs of hyphens.
const MARKER = /-{2,5} ?(BEGIN|END) +([A-Z0-9.#][A-Z0-9.# ]{0,48}?) ?-{2,5}/i;
const PARAMETERS = /^(DH|X9\.42 DH|DSA) PARAMETERS$/;

const MAX_BASE64 = 65_536;

interface Marker {
  begins: boolean;
  label: string;
  before: string;
  after: string;
}

export function findMarker(line: string): Marker | undefined {
  const match = line.includes("--") ? MARKER.exec(line) : null;
  if (!match) return undefined;
  const label = match[2]!.toUpperCase().replace(/ +/g, " ");
  return {
    begins: match[1]!.length === 5,
    label,
    before: line.slice(0, match.index),
    after: line.slice(match.index + match[0].length),
  };
}

export function beginsParameters(line: string): boolean {
  const marker = findMarker(line);
  return marker !== undefined && marker.begins && PARAMETERS.test(marker.label) && !isComment(line);
}

function readBase64(pieces: readonly string[], line: number): ReadNumber {
  const base64 = pieces.map((piece, i) => {
    // A block may sit in a string literal.
    const bare = isComment(piece) ? "" : piece.replace(/ #.*|\\[rn]|["'`] ?[+,]?|[\s\\]/g, "");
    const stray = /[^A-Za-z0-9+/=]/u.exec(bare);
    if (stray) throw new ReadError(line + i, `The PEM block is damaged: "${stray[0]}" is not base64.`);
    return bare;
  });
  const digits = base64.join("").replace(/={1,2}$/, "");
  if (digits.length > MAX_BASE64) throw new ReadError(line, "The PEM block is too long to be DH parameters.");
  if (digits.includes("=")) throw new ReadError(line, 'The PEM block is damaged: it has "=" before its end.');
  // A lone last digit holds no byte. Without it, the length tells how much is missing.
  const binary = atob(digits.length % 4 === 1 ? digits.slice(0, -1) : digits);
  return readParameters(
    Uint8Array.from(binary, (byte) => byte.charCodeAt(0)),
    "The PEM block",
    line,
  );
}

/**
 * Reads the block that opens on `lines[at]`. Keys and certificates, which often share a file with the parameters, are
 * passed over unread. A line that holds more after the block is cut down to that, and comes next.
 */
export function readPem(lines: string[], at: number, opening: Marker): Block {
  const line = at + 1;
  if (!opening.begins) throw new ReadError(line, "A PEM block ends here, but its BEGIN line is missing or damaged.");
  const pieces: string[] = [];
  for (let end = at; end < lines.length; end++) {
    const text = end === at ? opening.after : lines[end]!;
    const closing = findMarker(text);
    pieces.push(closing?.before ?? text);
    if (!closing) continue;
    if (closing.begins) break;
    if (closing.label !== opening.label)
      throw new ReadError(end + 1, `The PEM block begins as ${opening.label} and ends as ${closing.label}.`);
    lines[end] = closing.after.replace(/^(\\[rn]|["'`,;)\s]){0,20}/, "");
    if (!PARAMETERS.test(opening.label)) return { numbers: [], next: end };
    const number = { ...readBase64(pieces, line), lastLine: end + 1 };
    // DSA has q where the others have g.
    if (opening.label.startsWith("DSA")) number.generator = null;
    return { numbers: [number], next: end };
  }
  throw new ReadError(line, "The PEM block is cut short: it has no END line.");
}

/** The body of a PEM block, pasted without its BEGIN and END lines. */
export function readBareBase64(lines: readonly string[], at: number): Block | undefined {
  if (!/^M[EI][A-Za-z0-9+/]{38}/.test(lines[at]!)) return undefined;
  let next = at + 1;
  while (!lines[next - 1]!.endsWith("=") && /^[A-Za-z0-9+/=]+$/.test(lines[next] ?? "")) next++;
  return { numbers: [{ ...readBase64(lines.slice(at, next), at + 1), lastLine: next }], next };
}
