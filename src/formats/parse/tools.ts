// The output of `openssl asn1parse`, and SRP's tpasswd.conf.
import type { Findings } from "../job.ts";
import { type Line, numberAt, ReadError, SecretError } from "../reading.ts";
import { groupOf } from "./der.ts";

/** Its length in bytes, and its digits. */
const INTEGER_LINE = /\bl= *(\d+) +prim: +INTEGER +:([0-9a-f]+)$/i;

function integerOn({ text, number }: Line): bigint | undefined {
  const [, length, hex] = INTEGER_LINE.exec(text) ?? [];
  if (hex === undefined) return undefined;
  // The length may count a leading zero, which is not printed.
  if (hex.length < 2 * Number(length) - 2) throw new ReadError(number, "This INTEGER is cut short.");
  return BigInt(`0x${hex}`);
}

export function parseAsn1parse(lines: readonly Line[], findings: Findings): void {
  const [head, ...members] = lines.filter(({ text }) => text !== "");
  const integers = members.slice(0, 3).map(integerOn);
  if (integers[0] === 0n || integers[0] === 1n)
    throw new SecretError(head!.number, "This lists a private key. It is secret, so nothing is read from it.");
  const group = integers[1] === 65537n ? undefined : groupOf(integers, members[0]?.number ?? head!.number);
  if (!group)
    throw new ReadError(head!.number, "This output of asn1parse is not of DH parameters. Use the file itself.");
  const number = { ...group, structure: undefined };
  findings.take(number);
  findings.dumped.add(number);
}

const SRP_DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz./";

function fromSrpDigits(digits: string): bigint {
  return [...digits].reduce((value, digit) => 64n * value + BigInt(SRP_DIGITS.indexOf(digit)), 0n);
}

export function parseSrp([line]: readonly Line[], findings: Findings): void {
  const [, prime, generator] = line!.text.split(":");
  findings.take({ ...numberAt(fromSrpDigits(prime!), line!.number), generator: fromSrpDigits(generator!) });
}
