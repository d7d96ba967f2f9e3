// Unsigned numbers as arrays of limbs, lowest first. Loops run over lengths alone, and a choice is made with a mask:
// −1 for yes, 0 for no.

/** A product of two limbs plus two more fits in 30 bits, so no engine moves it out of its small-integer form. */
export const LIMB_BITS = 15;
const LIMB_MASK = 0x7fff;

export type Limbs = Uint16Array;

export function bitAt(a: Limbs, index: number): number {
  return ((a[Math.floor(index / LIMB_BITS)] ?? 0) >> (index % LIMB_BITS)) & 1;
}

export function toLimbs(bytes: Uint8Array): Limbs {
  const limbs = new Uint16Array(Math.max(1, Math.ceil((8 * bytes.length) / LIMB_BITS)));
  for (let index = 0; index < 8 * bytes.length; index++) {
    const bit = (bytes[bytes.length - 1 - (index >> 3)]! >> (index & 7)) & 1;
    limbs[Math.floor(index / LIMB_BITS)]! |= bit << (index % LIMB_BITS);
  }
  return limbs;
}

/** The lowest `width` bytes, big-endian. */
export function fromLimbs(limbs: Limbs, width: number): Uint8Array {
  const bytes = new Uint8Array(width);
  for (let index = 0; index < 8 * width; index++)
    bytes[width - 1 - (index >> 3)]! |= bitAt(limbs, index) << (index & 7);
  return bytes;
}

/** A copy, cut or extended to a length. */
export function withLength(a: ArrayLike<number>, length: number): Limbs {
  return Uint16Array.from({ length }, (_, i) => a[i] ?? 0);
}

/** Adds b to a, if the mask is set. Returns the carry. */
export function addTo(a: Limbs, b: Limbs, mask = -1): number {
  let carry = 0;
  for (let i = 0; i < a.length; i++) {
    const sum = a[i]! + (b[i]! & mask) + carry;
    a[i] = sum & LIMB_MASK;
    carry = sum >> LIMB_BITS;
  }
  return carry;
}

/** Takes b from a, if the mask is set. Returns a mask: whether it went below zero, and wrapped. */
export function subtractFrom(a: Limbs, b: Limbs, mask = -1): number {
  let borrow = 0;
  for (let i = 0; i < a.length; i++) {
    const difference = a[i]! - (b[i]! & mask) + borrow;
    a[i] = difference & LIMB_MASK;
    borrow = difference >> LIMB_BITS;
  }
  return borrow;
}

/** Takes b from a unless that would go below zero. Returns 1 if it did. */
export function subtractIfFits(a: Limbs, b: Limbs): number {
  const wrapped = subtractFrom(a, b);
  addTo(a, b, wrapped);
  return wrapped + 1;
}

export function swapIf(mask: number, a: Limbs, b: Limbs): void {
  for (let i = 0; i < a.length; i++) {
    const difference = (a[i]! ^ b[i]!) & mask;
    a[i]! ^= difference;
    b[i]! ^= difference;
  }
}

/** Halves a, shifting `topBit` in. */
export function halve(a: Limbs, topBit = 0): void {
  let carry = topBit;
  for (let i = a.length - 1; i >= 0; i--) {
    const limb = a[i]!;
    a[i] = (limb >> 1) | (carry << (LIMB_BITS - 1));
    carry = limb & 1;
  }
}

/** The lowest `length` limbs of a × b. */
export function product(a: Limbs, b: Limbs, length = a.length + b.length): Limbs {
  const result = new Uint16Array(a.length + b.length);
  for (let i = 0; i < a.length; i++) {
    const factor = a[i]!;
    const end = Math.min(b.length, length - i);
    let carry = 0;
    for (let j = 0; j < end; j++) {
      const sum = result[i + j]! + factor * b[j]! + carry;
      result[i + j] = sum & LIMB_MASK;
      carry = sum >> LIMB_BITS;
    }
    result[i + b.length] = carry;
  }
  return result.subarray(0, length);
}

/** Long division, a bit at a time. The quotient is as long as a, and the remainder as b. */
export function division(a: Limbs, b: Limbs): { quotient: Limbs; remainder: Limbs } {
  const quotient = new Uint16Array(a.length);
  // One more limb holds the doubled remainder.
  const remainder = new Uint16Array(b.length + 1);
  const divisor = withLength(b, remainder.length);
  for (let index = LIMB_BITS * a.length - 1; index >= 0; index--) {
    addTo(remainder, remainder);
    remainder[0]! |= bitAt(a, index);
    quotient[Math.floor(index / LIMB_BITS)]! |= subtractIfFits(remainder, divisor) << (index % LIMB_BITS);
  }
  return { quotient, remainder: remainder.subarray(0, b.length) };
}
