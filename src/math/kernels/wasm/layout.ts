// What the WebAssembly module and its callers agree on.
import { RESIDUE_BLOCK } from "../../sieve/residues.ts";

/** Numbers worked on side by side. A 32-bit limb of each fills one vector. */
export const LANES = 4;
export const VECTOR_BYTES = 16;
/** Limbs of the multiplier that one pass over the columns takes. It must be even; 4 fits x86's registers best. */
export const ROWS = 4;
/** Primes whose residues are taken side by side. */
export const RESIDUE_GROUP = 16;
export const DOUBLE_BYTES = 8;

/** Room for 16,384 bits in 26-bit limbs, with zeros above. The odd size keeps the arrays off each other's cache sets. */
const LIMBS_BYTES = 688 * VECTOR_BYTES;
/** A column's sum takes 64 bits. So lanes 0 and 1 are one array, and lanes 2 and 3 are another, this much further on. */
export const HIGH_LANES = 2 * LIMBS_BYTES;

let used = 0;
const reserve = (bytes: number): number => (used += bytes) - bytes;

/** Byte addresses. montgomery.wat.ts and residues.wat.ts say what each array holds. */
export const AT = {
  value: reserve(LIMBS_BYTES),
  modulus: reserve(LIMBS_BYTES),
  exponent: reserve(LIMBS_BYTES),
  columns: reserve(2 * HIGH_LANES),
  rowSurplus: reserve(2 * HIGH_LANES),
  valueSurplus: reserve(2 * HIGH_LANES),
  modulusSurplus: reserve(2 * HIGH_LANES),
  /** Room for 16,384 bits in 8-bit digits. */
  digits: reserve(2048 * DOUBLE_BYTES),
  primes: reserve(RESIDUE_BLOCK * DOUBLE_BYTES),
  residues: reserve(RESIDUE_BLOCK * DOUBLE_BYTES),
};

export const MEMORY_PAGES = Math.ceil(used / 65_536);
