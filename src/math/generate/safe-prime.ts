// Secret safe primes, for Paillier and threshold-signature keys. They have nothing to do with seeds.
import { gcd, lcm } from "../integers/basics.ts";
import { fromBytes } from "../integers/bytes.ts";
import { randBetween } from "../integers/random.ts";
import { checkSize } from "../search/limits.ts";
import { type CandidateRange, rangeFrom } from "../search/range.ts";
import { firstSafePrime, firstSafePrimeSync, type SearchControls } from "./first-safe-prime.ts";

/** A number, or its unsigned big-endian bytes. */
type Numeric = bigint | ArrayBufferLike | ArrayBufferView;

export interface SafePrimeOptions extends SearchControls {
  /** The prime will be `rem` modulo this. */
  add?: Numeric;
  /** The default is 3. It is ignored without `add`. */
  rem?: Numeric;
}

function toBigInt(name: string, value: Numeric): bigint {
  if (typeof value === "bigint") return value;
  if (ArrayBuffer.isView(value)) return fromBytes(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
  if (typeof value?.byteLength === "number") return fromBytes(new Uint8Array(value));
  throw new TypeError(`${name} must be a bigint, an ArrayBuffer or a view of one.`);
}

/** Every safe prime above 7 is 11 modulo 12. This joins that to the caller's condition. */
function residueClass(bits: number, options: SafePrimeOptions): { step: bigint; rest: bigint } {
  if (options.add === undefined) return { step: 12n, rest: 11n };
  const [add, rem] = [toBigInt("add", options.add), toBigInt("rem", options.rem ?? 3n)];
  if (add < 1n || add >> BigInt(bits) !== 0n) throw new RangeError(`add must be positive, and fit in ${bits} bits.`);
  if (rem < 0n || rem >= add) throw new RangeError("rem, which is 3 unless given, must be from 0 to add - 1.");

  const step = lcm(add, 12n);
  let rest = rem;
  while (rest < step && rest % 12n !== 11n) rest += add;
  if (rest >= step || gcd(rest, step) !== 1n || gcd(rest / 2n, step / 2n) !== 1n) {
    throw new RangeError("No safe prime is rem modulo add: p or (p - 1) / 2 would always have a factor of add.");
  }
  return { step, rest };
}

function randomRange(bits: number, options: SafePrimeOptions): CandidateRange {
  checkSize(bits);
  // With the top two bits set, a product of two primes has twice the bits.
  const bounds = { bits, floor: 3n << BigInt(bits - 2), end: 1n << BigInt(bits), ...residueClass(bits, options) };
  return rangeFrom(randBetween(bounds.end - 1n, bounds.floor), bounds);
}

/**
 * A secret safe prime of exactly `bits` bits, with the top two set: the first after a secure random start of its own.
 * It is found on workers. The search is not constant-time.
 */
export async function safePrime(bits: number, options: SafePrimeOptions = {}): Promise<bigint> {
  return firstSafePrime(randomRange(bits, options), options);
}

/** As {@link safePrime}, on this thread. Only `onProgress` runs meanwhile, so only it can abort the signal. */
export function safePrimeSync(bits: number, options: Omit<SafePrimeOptions, "threads"> = {}): bigint {
  return firstSafePrimeSync(randomRange(bits, options), options);
}
