import { bitLength } from "./bits.ts";
import { fromBytes } from "./bytes.ts";

/** The most that getRandomValues fills in one call. */
const MAX_DRAW = 65_536;

/** Random bytes from the platform's secure generator: a Buffer in Node. `forceLength` sets the top bit. */
export function randBytesSync(byteLength: number, forceLength = false): Uint8Array {
  if (!(byteLength >= 1)) throw new RangeError("byteLength MUST be > 0");
  const bytes = globalThis.Buffer?.alloc(byteLength) ?? new Uint8Array(byteLength);
  for (let start = 0; start < bytes.length; start += MAX_DRAW)
    crypto.getRandomValues(bytes.subarray(start, start + MAX_DRAW));
  if (forceLength) bytes[0]! |= 0x80;
  return bytes;
}

/** A random number of at most `bits` bits, as big-endian bytes. `forceLength` makes it exactly that many. */
export function randBitsSync(bits: number, forceLength = false): Uint8Array {
  if (!(bits >= 1)) throw new RangeError("bitLength MUST be > 0");
  const bytes = randBytesSync(Math.ceil(bits / 8), forceLength);
  bytes[0]! >>= 8 * bytes.length - bits;
  return bytes;
}

export function randBytes(byteLength: number, forceLength = false): Promise<Uint8Array> {
  return Promise.resolve(randBytesSync(byteLength, forceLength));
}

export function randBits(bits: number, forceLength = false): Promise<Uint8Array> {
  return Promise.resolve(randBitsSync(bits, forceLength));
}

/** Uniform in [min, max], both included. */
export function randBetween(max: bigint, min = 1n): bigint {
  return manyBetween(1, max, min)[0]!;
}

/**
 * `count` numbers as from `randBetween`, drawn together because a call to the generator costs more than its bytes.
 * Draws past the range are thrown away, since reducing them would bias it.
 */
export function manyBetween(count: number, max: bigint, min: bigint): bigint[] {
  if (max <= min) throw new RangeError("Arguments MUST be: max > min");
  const span = max - min;
  const bits = bitLength(span);
  const size = Math.ceil(bits / 8);
  const numbers: bigint[] = [];
  while (numbers.length < count) {
    const bytes = randBytesSync(size * (count - numbers.length));
    for (let at = 0; at < bytes.length; at += size) {
      const offset = BigInt.asUintN(bits, fromBytes(bytes.subarray(at, at + size)));
      if (offset <= span) numbers.push(min + offset);
    }
  }
  return numbers;
}
