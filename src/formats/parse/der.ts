import { type AsnType, fromBER, Integer, ObjectIdentifier, Sequence } from "asn1js";
import { fromBytes } from "../../math/integers/bytes.ts";
import { isSafePrime } from "../../math/primality/safe-prime.ts";
import { MAX_BITS } from "../../protocol/limits.ts";
import { checkCount, isLong, numberAt, ReadError, type ReadNumber, SecretError } from "../reading.ts";
import { statedLength } from "../recognise/der.ts";

export type Structure = NonNullable<ReadNumber["structure"]>;

/** The algorithms of the public keys that carry a DH group. */
const KEY_ALGORITHMS: Readonly<Record<string, Structure>> = {
  "1.2.840.113549.1.3.1": "pkcs3",
  "1.2.840.10046.2.1": "x942",
};
/** OpenSSL keeps a private length in 32 bits. */
const MAX_PRIVATE_LENGTH = 2n ** 31n;

function unsigned(node: AsnType | undefined): bigint | undefined {
  const bytes = node instanceof Integer ? node.valueBlock.valueHexView : undefined;
  return bytes?.length && bytes[0]! < 0x80 ? fromBytes(bytes) : undefined;
}

function childrenOf(node: AsnType | undefined): AsnType[] {
  return node instanceof Sequence ? node.valueBlock.value : [];
}

function members(bytes: Uint8Array): AsnType[] {
  try {
    const { offset, result } = fromBER(Uint8Array.from(bytes));
    return offset === bytes.length ? childrenOf(result) : [];
  } catch {
    // The parser throws on some damage and reports the rest.
    return [];
  }
}

/** Bare DER has no label to say which it is. */
function guessStructure(p: bigint, second: bigint, third: bigint | undefined): Structure {
  if (third === undefined || third < MAX_PRIVATE_LENGTH) return "pkcs3";
  return isLong(second) && second < p - 1n && p % second === 1n && p % third !== 1n ? "dsa" : "x942";
}

/** PKCS#3 is { p, g, length? }, X9.42 is { p, g, q, … } and DSA is { p, q, g }. */
export function groupOf(
  integers: readonly (bigint | undefined)[],
  line: number,
  stated?: Structure,
): ReadNumber | undefined {
  const [p, second, third] = integers;
  if (p === undefined || second === undefined || p < 2n) return undefined;
  // What is too long for a private length is an order, whatever the label says.
  const structure = stated === undefined || stated === "pkcs3" ? guessStructure(p, second, third) : stated;
  const number = { ...numberAt(p, line), structure };
  if (structure === "pkcs3")
    return { ...number, generator: second, ...(third === undefined ? {} : { privateLength: Number(third) }) };
  if (third === undefined) return undefined;
  return structure === "dsa"
    ? { ...number, order: second, generator: third }
    : { ...number, generator: second, order: third };
}

/** The group of a SubjectPublicKeyInfo, { { algorithm, parameters }, key }, if it is a DH key. */
function groupOfKey([algorithm]: readonly AsnType[], line: number): ReadNumber | undefined {
  const [name, parameters] = childrenOf(algorithm);
  const structure = name instanceof ObjectIdentifier ? KEY_ALGORITHMS[name.getValue()] : undefined;
  return structure && groupOf(childrenOf(parameters).slice(0, 3).map(unsigned), line, structure);
}

export function readPublicKey(bytes: Uint8Array, line: number): ReadNumber | undefined {
  return groupOfKey(members(bytes), line);
}

/** What OpenSSL makes of data that goes on after its end. */
function describeExcess(bytes: Uint8Array, length: number): string {
  const p = unsigned(members(bytes.subarray(0, length))[0]);
  const isWeak = p !== undefined && p >> BigInt(MAX_BITS) === 0n && !isSafePrime(p);
  const danger = isWeak ? ". OpenSSL would ignore the rest, and use a number that is not a safe prime" : "";
  return `is damaged: it has ${bytes.length} bytes, and should have ${length}${danger}`;
}

/** @param subject what to call the data in a message */
export function readParameters(
  bytes: Uint8Array,
  subject: string,
  line: number | null,
  stated?: Structure,
): ReadNumber {
  const refuse = (cause: string): ReadError => new ReadError(line, `${subject} ${cause}.`);
  if (bytes[0] !== 0x30 || bytes[1] === 0x80 || bytes[1]! > 0x82)
    throw refuse("is damaged, or its start is missing: it does not begin as DH parameters do");
  const length = statedLength(bytes);
  if (bytes.length < length) throw refuse(`is cut short: it has ${bytes.length} of its ${length} bytes`);
  if (bytes.length > length) throw refuse(describeExcess(bytes, length));
  const nodes = members(bytes);
  const integers = nodes.slice(0, 3).map(unsigned);
  // A private key starts with its version.
  if (nodes.length > 2 && (integers[0] === 0n || integers[0] === 1n))
    throw new SecretError(line, `${subject} is a private key. It is secret, so nothing is read from it.`);
  // An RSA public key is two integers too.
  if (!stated && nodes.length === 2 && integers[1] === 65537n) throw refuse("is an RSA key, and not DH parameters");
  const number = groupOf(integers, line ?? 1, stated) ?? (stated ? undefined : groupOfKey(nodes, line ?? 1));
  if (!number) throw refuse("is damaged, or holds something other than DH parameters, such as a key or a certificate");
  return number;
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
