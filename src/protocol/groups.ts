// Each standard prime is a run of the digits of π or e between two words of ones, raised by the smallest offset that
// makes it safe. The tests compare every one with OpenSSL's copy.
import { bitLength } from "../math/integers/bits.ts";
import { fingerprint } from "./fingerprint.ts";
import { SHARED_PRIMES } from "./groups-shared.ts";

interface Group {
  name: string;
  /** What OpenSSL calls it, then its other names. */
  aliases: string[];
  bits: number;
  /** Its constant × 2^places, to within a few thousand. */
  constant(places: bigint): bigint;
  offset: bigint;
}

/** By Machin's formula. */
function pi(places: bigint): bigint {
  const arccot = (x: bigint): bigint => {
    let sum = 0n;
    for (let power = (1n << places) / x, n = 1n; power !== 0n; power /= -x * x, n += 2n) sum += power / n;
    return sum;
  };
  return 16n * arccot(5n) - 4n * arccot(239n);
}

function e(places: bigint): bigint {
  let sum = 0n;
  for (let term = 1n << places, n = 1n; term > 0n; term /= n++) sum += term;
  return sum;
}

function modp(rfc: number, id: number, bits: number, offset: bigint): Group {
  const aliases = [`modp_${bits}`, `modp${id}`, `group${id}`];
  return { name: `RFC ${rfc} group ${id}`, aliases, bits, constant: pi, offset };
}

function ffdhe(bits: number, offset: bigint): Group {
  return { name: `RFC 7919 ffdhe${bits}`, aliases: [`ffdhe${bits}`], bits, constant: e, offset };
}

const GROUPS: readonly Group[] = [
  modp(2409, 1, 768, 149686n),
  modp(2409, 2, 1024, 129093n),
  modp(3526, 5, 1536, 741804n),
  modp(3526, 14, 2048, 124476n),
  modp(3526, 15, 3072, 1690314n),
  modp(3526, 16, 4096, 240904n),
  modp(3526, 17, 6144, 929484n),
  modp(3526, 18, 8192, 4743158n),
  ffdhe(2048, 560316n),
  ffdhe(3072, 2625351n),
  ffdhe(4096, 5736041n),
  ffdhe(6144, 15705020n),
  ffdhe(8192, 10965728n),
];

const GUARD_BITS = 64n;
const derived = new Map<Group, bigint>();

function primeOf(group: Group): bigint {
  if (!derived.has(group)) {
    const bits = BigInt(group.bits);
    const middle = (group.constant(bits - 130n + GUARD_BITS) >> GUARD_BITS) + group.offset;
    derived.set(group, (1n << bits) - (1n << (bits - 64n)) + (middle << 64n) - 1n);
  }
  return derived.get(group)!;
}

function standardGroup(prime: bigint): Group | undefined {
  if (BigInt.asIntN(64, prime) !== -1n) return undefined;
  const bits = bitLength(prime);
  return GROUPS.find((group) => group.bits === bits && primeOf(group) === prime);
}

/** Smaller numbers are spared the hash. */
const MIN_SHARED_BITS = 512;
const SHARED_NAMES = new Map(
  Object.entries(SHARED_PRIMES).flatMap(([name, fingerprints]) => fingerprints.map((one) => [one, name] as const)),
);

/** The name of the standard or widely shared group that has this prime, such as "RFC 7919 ffdhe2048". */
export function wellKnownGroup(prime: bigint): string | null {
  if (prime < 0n || bitLength(prime) < MIN_SHARED_BITS) return null;
  return standardGroup(prime)?.name ?? SHARED_NAMES.get(fingerprint(prime)) ?? null;
}

/** The prime of a standard group by any of its names, such as "ffdhe2048", "modp_2048" or "RFC 3526 group 14". */
export function primeOfNamedGroup(wanted: string): bigint | undefined {
  const plain = (name: string): string => name.toLowerCase().replace(/[ _-]/g, "");
  const group = GROUPS.find(({ name, aliases }) => [name, ...aliases].map(plain).includes(plain(wanted)));
  return group && primeOf(group);
}

/** OpenSSL's name for a standard group. It has none for the two of RFC 2409. */
export function opensslNameOf(prime: bigint): string | undefined {
  const group = standardGroup(prime);
  return group && group.bits > 1024 ? group.aliases[0] : undefined;
}
