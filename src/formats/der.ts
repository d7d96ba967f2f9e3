import { type AsnType, fromBER, Integer, Sequence } from "asn1js";
import { fromBytes } from "../math/integers/bytes.ts";
import { checkCount, numberAt, ReadError, type ReadNumber } from "./reading.ts";

/** A SEQUENCE's tag is the digit 0, but what follows it here is not text in any encoding. */
export function startsLikeDer(bytes: Uint8Array): boolean {
  const [tag, length = 0, first] = bytes;
  return tag === 0x30 && (length === 0x81 || length === 0x82 || (length > 0 && length < 0x80 && first === 0x02));
}

function unsigned(node: AsnType | undefined): bigint | undefined {
  const bytes = node instanceof Integer ? node.valueBlock.valueHexView : undefined;
  return bytes?.length && bytes[0]! < 0x80 ? fromBytes(bytes) : undefined;
}

/** How long the SEQUENCE at the start says that it is, with its header. */
function statedLength([, length = 0, high = 0, low = 0]: Uint8Array): number {
  return length === 0x82 ? 4 + 256 * high + low : length === 0x81 ? 3 + high : 2 + length;
}

function members(bytes: Uint8Array): AsnType[] {
  try {
    const { offset, result } = fromBER(Uint8Array.from(bytes));
    return offset === bytes.length && result instanceof Sequence ? result.valueBlock.value : [];
  } catch {
    // The parser throws on some damage and reports the rest.
    return [];
  }
}

/**
 * PKCS#3 is SEQUENCE { p, g, length? }, X9.42 is { p, g, q, … } and DSA is { p, q, g }.
 * @param subject what to call the data in a message
 */
export function readParameters(bytes: Uint8Array, subject: string, line: number | null): ReadNumber {
  const refuse = (cause: string): ReadError => new ReadError(line, `${subject} ${cause}.`);
  if (bytes[0] !== 0x30 || bytes[1]! > 0x82)
    throw refuse("is damaged, or its start is missing: it does not begin as DH parameters do");
  const length = statedLength(bytes);
  if (bytes.length < length) throw refuse(`is cut short: it has ${bytes.length} of its ${length} bytes`);
  if (bytes.length > length) throw refuse(`is damaged: it has ${bytes.length} bytes, and should have ${length}`);
  const [p, g, q] = members(bytes).slice(0, 3).map(unsigned);
  // A private key starts with its version, 0 or 1.
  if (p === undefined || g === undefined || p < 2n)
    throw refuse("is damaged, or holds something other than DH parameters, such as a key");
  // An RSA public key is two integers too.
  if (g === 65537n && q === undefined) throw refuse("is an RSA key, and not DH parameters");
  return { ...numberAt(p, line ?? 1), generator: g };
}

/** A DER file: one set of parameters, or several end to end. */
export function readDer(file: Uint8Array): ReadNumber[] {
  const numbers: ReadNumber[] = [];
  // An editor or a shell may have added a line end.
  for (let rest = file; rest.some((byte) => byte !== 0x0a && byte !== 0x0d); rest = rest.subarray(statedLength(rest))) {
    checkCount(numbers.length + 1);
    const subject = numbers.length === 0 ? "The DER data" : `The DER data from byte ${file.length - rest.length}`;
    numbers.push(readParameters(rest.subarray(0, statedLength(rest)), subject, null));
  }
  return numbers;
}
