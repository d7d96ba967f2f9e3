// Looks for private keys, once, whatever kind the input was taken for and whether or not it read.
import { screenSafePrime } from "../../math/primality/safe-prime.ts";
import type { Sighting } from "../job.ts";
import { namesPrime, type Role } from "../names.ts";
import { isLong, type ReadNumber, SecretError } from "../reading.ts";
import { holdsSecretFactor, isLikelyPrime } from "./factors.ts";
import { type Harvest, harvestText } from "./harvest.ts";

/** The start of a key that is in armour. No parser reads inside one, so it may share a file with parameters. */
const ARMOURED_KEY = /(BEGIN|END) [\w ]{0,30}PRIVATE KEY|PuTTY-User-Key-File|AGE-SECRET-KEY-|b3BlbnNzaC1rZXktdjE/i;

/** A name, and the start of its value, in JSON, YAML, XML, an S-expression or a tool's text. */
function field(names: string, value: string): RegExp {
  return new RegExp(String.raw`(?<![a-z0-9])(?:${names})\\?["']?(?:\s{0,9}[:=>]| #)[\s\\"'{[#]{0,20}${value}`, "i");
}

const LONG_VALUE = String.raw`(?:(?:0x)?[0-9a-f:]{20}|[\w+/-]{40}|base1[06])`;
const ANY_VALUE = String.raw`\w`;
const RSA_ONLY = "private[ _-]?exponent|exponent[12]|dmp1|dmq1|iqmp|inverse_?q|q_?inv|d_?p|d_?q|qi";

/** Each kind of key, and the fields that together show it. */
const KEY_FIELDS: readonly [string, ...RegExp[]][] = [
  ["an RSA private key", field(RSA_ONLY, LONG_VALUE)],
  ["an RSA private key", /Private-Key: \(\d+ bit, \d+ primes\)|^private ?exponent ?[:=]/im],
  ["an RSA private key", field("d", ANY_VALUE), field("p", ANY_VALUE), field("q", ANY_VALUE), field("n|e", ANY_VALUE)],
  ["a private key", field("d", LONG_VALUE), field("kty|n|q|modulus", ANY_VALUE)],
  ["a Paillier private key", field("lambda(_?n)?|phi_?n|paillier_?(sk|(private|secret)_?key)", LONG_VALUE)],
  ["a Paillier private key", /paillier_?(sk|(private|secret)_?key)["']?\s{0,9}[:=]/i],
];

/** RSA's names for its factors, unless a third shows that they are a list. */
const [FIRST_FACTOR, SECOND_FACTOR, THIRD_FACTOR] = [1, 2, 3].map((n) => field(`prime${n}`, LONG_VALUE));

function kindByNames(text: string): string | undefined {
  const kind = KEY_FIELDS.find(([, ...fields]) => fields.every((pattern) => pattern.test(text)))?.[0];
  const hasTwoFactors = FIRST_FACTOR!.test(text) && SECOND_FACTOR!.test(text) && !THIRD_FACTOR!.test(text);
  return kind ?? (hasTwoFactors ? "an RSA private key" : undefined);
}

interface Named {
  role: Role;
  value: bigint;
}

const LETTER_BEFORE = /(?<![a-z0-9])([pq])\W{1,12}$/i;
const NEIGHBOURS = 4;

/** In a group, q divides p − 1. Two primes p and q that are not so related are a key's factors. */
function hasUnrelatedPair(named: readonly Named[]): boolean {
  const areRelated = (p: bigint, q: bigint): boolean => p === q || p % q === 1n || q % p === 1n;
  return named.some(({ role, value: q }, index) => {
    if (role !== "order") return false;
    const near = named.slice(Math.max(0, index - NEIGHBOURS), index + NEIGHBOURS + 1);
    const primes = near.flatMap((other) => (namesPrime(other.role) ? other.value : []));
    if (primes.some((p) => areRelated(p, q))) return false;
    return primes.length > 0 && isLikelyPrime(q) && primes.some(isLikelyPrime);
  });
}

function secretError(kind: string): SecretError {
  return new SecretError(null, `This looks like ${kind}. Its primes are secret, so nothing is read from it.`);
}

function refuseSecretFactors(open: readonly bigint[], sealed: readonly bigint[]): void {
  if (holdsSecretFactor(open, sealed))
    throw secretError("a private key: a prime in it gives a factor of another number");
}

/**
 * Throws SecretError if the texts, or the values that were seen in them, look like a private key in the open.
 * @returns whether there is one in armour
 */
export function refuseSecrets(
  texts: readonly string[],
  sightings: readonly Pick<Sighting, "role" | "value">[],
): boolean {
  const harvest: Harvest = { texts: [], open: [], sealed: [] };
  for (const text of texts) harvestText(text, harvest);
  for (const text of harvest.texts) {
    const kind = kindByNames(text);
    if (kind) throw secretError(kind);
  }

  const seen = sightings.flatMap(({ role, value }) => (value !== undefined && isLong(value) ? { role, value } : []));
  refuseSecretFactors(
    [...harvest.open, ...seen].map(({ value }) => value),
    harvest.sealed,
  );
  const lettered = harvest.open.flatMap(({ value, before }): Named | [] => {
    const letter = isLong(value) ? LETTER_BEFORE.exec(before)?.[1]?.toLowerCase() : undefined;
    return letter ? { role: letter === "p" ? "prime" : "order", value } : [];
  });
  if (hasUnrelatedPair(seen) || hasUnrelatedPair(lettered))
    throw secretError("a private key: p and q are unrelated primes");
  // A DH key's private value is named so too, and is next to never a safe prime.
  const isNamedSecret = ({ role, value }: Named): boolean =>
    role === "secret" && screenSafePrime(value).safe && isLikelyPrime(value);
  if (seen.some(isNamedSecret)) throw secretError("a private key: a prime in it is named as secret");
  return harvest.texts.some((text) => ARMOURED_KEY.test(text));
}

/** For text that is published as it stands, such as a note, beside numbers that may come from several inputs. */
export function refuseSecretText(text: string, numbers: readonly ReadNumber[]): void {
  const sightings = numbers.map(({ value }) => ({ role: "prime" as const, value }));
  if (refuseSecrets([text], sightings)) throw secretError("a private key");
}
