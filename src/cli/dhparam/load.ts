// Reads no more than OpenSSL does. `dhparam -check` vouches that OpenSSL can load a file, so the lenient reader of
// the other commands, which mends indents and encodings, would approve files that a server then refuses.
import { type AsnType, BitString, fromBER, Integer, Sequence } from "asn1js";
import { fromBytes } from "../../math/integers/bytes.ts";
import { der, derInteger, SEQUENCE } from "../../math/integers/der.ts";
import type { Arguments } from "./arguments.ts";
import { derBitString, type Parameters } from "./parameters.ts";

type Kind = "DH" | "X9.42 DH" | "DSA";

const INTEGER = 0x02;

const BEGIN = "-----BEGIN ";
const BEGIN_LINE = /^-----BEGIN ([A-Z0-9. ]{1,60})-----$/;
const SEED_LINE = /^# seed: (\S+)$/;
const PADDED_BASE64 = /^[A-Za-z0-9+/]+={0,2}$/;
const UTF8_MARK = /^\xEF\xBB\xBF/;
/** OpenSSL cuts a longer line in pieces, and takes each for a line. */
const MAX_LINE = 253;
const MAX_COUNT = 2n ** 31n - 1n;

function unloadable(cause: string): Error {
  return new Error(`Unable to load parameters: ${cause}.`);
}

/** Only blanks: `trimEnd` would also drop a no-break space, which OpenSSL's builds differ on. */
function withoutTrailingBlanks(line: string): string {
  let end = line.length;
  while (end > 0 && " \t\r".includes(line[end - 1]!)) end--;
  return line.slice(0, end);
}

/** The first PEM block, which is the only one that `openssl dhparam` looks at. */
function firstBlock(file: Buffer): { label: string; contents: Uint8Array; seed: string | null } {
  const lines = file.toString("latin1").replace(UTF8_MARK, "").split("\n").map(withoutTrailingBlanks);
  const begin = lines.findIndex((line) => line.startsWith(BEGIN) || (line.length > MAX_LINE && line.includes(BEGIN)));
  const label = BEGIN_LINE.exec(lines[begin] ?? "")?.[1];
  if (label === undefined)
    throw unloadable('OpenSSL would find no PEM block here. For DER, give -inform DER. "germain convert" reads more');

  const end = lines.indexOf(`-----END ${label}-----`, begin);
  if (end < 0) throw unloadable("the PEM block's END line is missing or damaged");
  const body = lines.slice(begin + 1, end);
  if (body.includes("")) throw unloadable("the PEM block has an empty line in it");
  const base64 = body.join("").replace(/[ \t]/g, "");
  // An encrypted key has headers, and is better refused for its label.
  if (label.endsWith(" PARAMETERS") && (!PADDED_BASE64.test(base64) || base64.length % 4 !== 0))
    throw unloadable("the PEM block is damaged: it is not base64");
  return { label, contents: Buffer.from(base64, "base64"), seed: SEED_LINE.exec(lines[begin - 1] ?? "")?.[1] ?? null };
}

function childrenOf(node: AsnType | undefined): AsnType[] {
  return node instanceof Sequence ? node.valueBlock.value : [];
}

/** The node as DER has it. Throws for a type that parameters do not hold. */
function encodingOf(node: AsnType): Uint8Array {
  if (node instanceof Integer) return der(INTEGER, node.valueBlock.valueHexView);
  if (node instanceof BitString) return derBitString(node.valueBlock.valueHexView);
  if (node instanceof Sequence) return der(SEQUENCE, ...childrenOf(node).map(encodingOf));
  throw new TypeError("Not a member of DH parameters.");
}

function membersOf(bytes: Uint8Array): AsnType[] {
  try {
    const { result } = fromBER(Uint8Array.from(bytes));
    // The parser forgives wrong lengths and tags that OpenSSL does not.
    const exact = Buffer.from(encodingOf(result));
    return exact.equals(bytes.subarray(0, exact.length)) ? childrenOf(result) : [];
  } catch {
    return [];
  }
}

/** OpenSSL reads these integers without a sign. */
function integerOf(node: AsnType | undefined): bigint | undefined {
  return node instanceof Integer ? fromBytes(node.valueBlock.valueHexView) : undefined;
}

/** A length or a counter, which OpenSSL reads strictly: it has a sign, and no padding. */
function countOf(node: AsnType | undefined): bigint | undefined {
  const count = integerOf(node);
  if (count === undefined || count > MAX_COUNT) return undefined;
  return Buffer.from(derInteger(count)).equals(node!.valueBeforeDecodeView) ? count : undefined;
}

function validationOf(node: AsnType | undefined): Parameters["validation"] {
  const [seed, count, ...extra] = childrenOf(node);
  const counter = countOf(count);
  if (!(seed instanceof BitString) || counter === undefined || extra.length > 0) return undefined;
  const { valueHexView } = seed.valueBlock;
  return valueHexView.length > 0 ? { seed: valueHexView, counter } : undefined;
}

/** PKCS#3 is { p, g, length? }, X9.42 is { p, g, q, j?, validation? } and DSA is { p, q, g }. */
function decode(bytes: Uint8Array, kind: Kind): Omit<Parameters, "seed"> | undefined {
  const members = membersOf(bytes);
  const validation = kind === "X9.42 DH" ? validationOf(members.at(-1)) : undefined;
  const integers = (validation ? members.slice(0, -1) : members).map(integerOf);
  const [p, second, third, fourth] = integers;
  if (p === undefined || second === undefined || integers.includes(undefined)) return undefined;
  if (kind === "DH") {
    if (integers.length > 3 || third !== countOf(members[2])) return undefined;
    return { p, g: second, privateLength: third || undefined };
  }
  if (third === undefined) return undefined;
  if (kind === "DSA") return integers.length > 3 ? undefined : { p, q: second, g: third };
  return integers.length > 4 ? undefined : { p, g: second, q: third, j: fourth, validation };
}

export function load(file: Buffer, { inform, dsaparam }: Arguments): Parameters {
  if (file.length === 0) throw unloadable("the input is empty. To generate parameters, give a number of bits");
  const kinds: Kind[] = dsaparam ? ["DSA"] : ["DH", "X9.42 DH"];
  const wanted = `${kinds[0]} parameters`;
  if (inform === "DER") {
    const found = kinds.map((kind) => decode(file, kind)).find(Boolean);
    // DER has no label, and a q this small is a damaged private length.
    if (!found || (found.q !== undefined && found.q <= 2n * MAX_COUNT + 1n))
      throw unloadable(`the input is not ${wanted} in DER`);
    return { ...found, seed: null };
  }
  const { label, contents, seed } = firstBlock(file);
  const kind = kinds.find((one) => label === `${one} PARAMETERS`);
  if (!kind) throw unloadable(`the first PEM block holds ${label}, and not ${wanted}`);
  const found = decode(contents, kind);
  if (!found) throw unloadable(`the PEM block is damaged: it does not hold ${wanted}`);
  return { ...found, seed };
}
