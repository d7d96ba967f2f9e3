// No branch or index here depends on the bytes. Lengths are public. JavaScript engines promise nothing about timing.
import { abytes, equalBytes } from "@noble/ciphers/utils.js";

/** Arrays of different lengths are unequal. */
export function constantTimeEqual(a: Uint8Array, b: Uint8Array): boolean {
  return equalBytes(a, b);
}

/** −1, 0 or 1, as a is below, equal to or above b, read as big-endian numbers of the same length. */
export function constantTimeCompare(a: Uint8Array, b: Uint8Array): number {
  checkSameLength(a, b);
  let order = 0;
  // From the last byte to the first, so that each difference overrules those of lesser weight.
  for (let i = a.length - 1; i >= 0; i--) {
    const below = (a[i]! - b[i]!) >> 8;
    const above = (b[i]! - a[i]!) >> 8;
    order = (order & ~(below | above)) | below | (above & 1);
  }
  return order;
}

/** A copy of a if `condition` holds, or else of b. Both are read in full. */
export function constantTimeSelect(condition: boolean | 0 | 1, a: Uint8Array, b: Uint8Array): Uint8Array {
  checkSameLength(a, b);
  const bit = Number(condition);
  if ((bit & 1) !== bit) throw new RangeError("The condition must be a boolean, 0 or 1.");
  return Uint8Array.from(b, (byte, i) => byte ^ (-bit & (byte ^ a[i]!)));
}

function checkSameLength(a: Uint8Array, b: Uint8Array): void {
  if (abytes(a).length !== abytes(b).length)
    throw new RangeError(`The arrays must have the same length, not ${a.length} and ${b.length}.`);
}
