import { bitLength } from "../../integers/bits.ts";
import { HEAD_BITS } from "../kernel.ts";
import { AT, HIGH_LANES, LANES, ROWS, VECTOR_BYTES } from "./layout.ts";
import type { SimdModule } from "./module.ts";

/** Lengths are in limbs of `width` bits. */
export interface Shape {
  width: number;
  value: number;
  modulus: number;
  rows: number;
}

/**
 * The widest limbs whose columns cannot overflow. The kernel works modulo m, a multiple of n that is one limb longer.
 * A value stays under 4m with no final subtraction, provided that Montgomery's R = 2^(width × rows) is at least 16m.
 */
export function shapeFor(bits: number): Shape {
  for (let width = 30; ; width--) {
    const value = Math.ceil((bits + width + 2) / width);
    if (2 * value <= 2 ** (64 - 2 * width)) {
      return {
        width,
        value,
        modulus: Math.ceil(bits / width),
        rows: ROWS * Math.ceil((bits + width + 4) / (width * ROWS)),
      };
    }
  }
}

/** −1 / n modulo 2^width. Each of Newton's steps doubles the right bits, of which n itself has three. */
function negativeInverse(n: bigint, width: number): bigint {
  const low = Number(BigInt.asUintN(32, n));
  let inverse = low;
  for (let step = 0; step < 4; step++) inverse = Math.imul(inverse, 2 - Math.imul(low, inverse));
  return BigInt(-inverse & (2 ** width - 1));
}

/** 2^(n − 1) mod n, for up to {@link LANES} odd numbers of 16 to 16,384 bits. */
export function simdFermat(simd: SimdModule, moduli: readonly bigint[]): bigint[] {
  const bits = Math.max(...moduli.map(bitLength));
  const { width, value, modulus, rows } = shapeFor(bits);
  const [limbBits, logR, steps] = [BigInt(width), BigInt(width * rows), bits - HEAD_BITS];
  const words = new Uint32Array(simd.memory.buffer);

  const clear = (address: number, limbs: number): unknown =>
    words.fill(0, address / 4, address / 4 + (limbs + 2 * ROWS) * LANES);
  for (const address of [AT.value, AT.modulus, AT.exponent]) clear(address, value);
  for (const address of [AT.columns, AT.rowSurplus])
    for (const half of [0, HIGH_LANES]) clear(address + half, rows + value);

  for (const [lane, n] of moduli.entries()) {
    const write = (address: number, number: bigint): void => {
      for (let i = address / 4 + lane; number > 0n; i += LANES, number >>= limbBits)
        words[i] = Number(BigInt.asUintN(width, number));
    };
    // R is a power of two as well, so a smaller exponent takes the place of the conversion out of Montgomery form.
    const exponent = n - 1n - logR;
    write(AT.exponent, exponent);
    write(AT.modulus, (n * negativeInverse(n, width) + 1n) >> limbBits);
    write(AT.value, (1n << (logR + (exponent >> BigInt(steps)))) % n);
  }

  simd.raise(value * VECTOR_BYTES, modulus * VECTOR_BYTES, rows * VECTOR_BYTES, width, steps);

  return moduli.map((n, lane) => {
    let result = 0n;
    for (let limb = value - 1; limb >= 0; limb--)
      result = (result << limbBits) | BigInt(words[AT.value / 4 + limb * LANES + lane]!);
    return result % n;
  });
}
