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

/** Uniform in [min, max], both included. Draws past the range are thrown away, since reducing them would bias it. */
export function randBetween(max: bigint, min = 1n): bigint {
  if (max <= min) throw new RangeError("Arguments MUST be: max > min");
  const span = max - min;
  const bits = bitLength(span);
  for (;;) {
    const offset = fromBytes(randBitsSync(bits));
    if (offset <= span) return min + offset;
  }
}
