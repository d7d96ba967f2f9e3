// What the relaxed-SIMD module and its caller agree on.
import { VECTOR_BYTES } from "./layout.ts";

export const FUSED_LANES = 2;
export const FUSED_LIMB_BITS = 51;
/** Columns summed at once. A number has whole strips of limbs, so two widths leave less padding than one. */
export const STRIPS = [6, 4] as const;

/** Room for 16,384 bits. The odd size keeps the arrays off each other's cache sets. */
const LIMBS_BYTES = 331 * VECTOR_BYTES;

/** Byte addresses. fused.wat.ts says what each holds. */
export const FUSED_AT = {
  highRounder: 0,
  lowRounder: VECTOR_BYTES,
  value: LIMBS_BYTES,
  modulus: 2 * LIMBS_BYTES,
  quotient: 3 * LIMBS_BYTES,
  bias: 4 * LIMBS_BYTES,
};

/** Near this, doubles are 2^51 apart, and there is room to add a product of two limbs. */
export const HIGH_ROUNDER = 1.5 * 2 ** 103;
/** Near this, doubles are 1 apart, and there is room for a low half of either sign. */
export const LOW_ROUNDER = 1.5 * 2 ** 52;
