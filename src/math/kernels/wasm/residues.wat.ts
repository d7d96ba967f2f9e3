// Horner's rule modulo many primes, two to a vector, as WebAssembly text. It is sieve/residues.ts in SIMD.
import { AT, DOUBLE_BYTES, RESIDUE_GROUP, VECTOR_BYTES } from "./layout.ts";
import { get, load, loop, repeat, set, store } from "./text.ts";

/** One step waits on the one before, so it takes this many independent vectors to keep the processor busy. */
const VECTORS = RESIDUE_GROUP / 2;

const prime = (vector: number): string => load(AT.primes + vector * VECTOR_BYTES, "group");
const residue = (vector: number): string => get(`residue${vector}`);

/** Until a group is finished, its slots in `residues` hold 1 / prime. */
const slot = (vector: number): number => AT.residues + vector * VECTOR_BYTES;

/** Rounding the quotient to the nearest keeps the residue within about ± prime / 2. */
const step = (vector: number): string => `
  ${set("value", `(f64x2.add (f64x2.mul ${residue(vector)} ${get("scale")}) ${get("digit")})`)}
  ${set("quotient", `(f64x2.nearest (f64x2.mul ${get("value")} ${load(slot(vector), "group")}))`)}
  ${set(`residue${vector}`, `(f64x2.sub ${get("value")} (f64x2.mul ${get("quotient")} ${prime(vector)}))`)}`;

const nonNegative = (vector: number): string =>
  `(f64x2.add ${residue(vector)} (v128.and ${prime(vector)} (f64x2.lt ${residue(vector)} (v128.const f64x2 0 0))))`;

/** `residues` takes the sizes of `primes` and `digits` in bytes. It reads and writes whole groups. */
export const residues = `
(func (export "residues") (param $primes i32) (param $digits i32) (param $radix f64)
  (local $group i32) (local $place i32) (local $scale v128) (local $digit v128) (local $value v128) (local $quotient v128)
  ${repeat(VECTORS, (vector) => `(local $residue${vector} v128)`)}
  ${set("scale", `(f64x2.splat ${get("radix")})`)}
  ${loop(
    "group",
    { end: get("primes"), stride: RESIDUE_GROUP * DOUBLE_BYTES },
    `
    ${repeat(
      VECTORS,
      (vector) => `
      ${store(slot(vector), "group", `(f64x2.div (v128.const f64x2 1 1) ${prime(vector)})`)}
      ${set(`residue${vector}`, "(v128.const f64x2 0 0)")}`,
    )}
    ${loop(
      "place",
      { end: get("digits"), stride: DOUBLE_BYTES },
      `
      ${set("digit", `(v128.load64_splat offset=${AT.digits} ${get("place")})`)}
      ${repeat(VECTORS, step)}`,
    )}
    ${repeat(VECTORS, (vector) => store(slot(vector), "group", nonNegative(vector)))}`,
  )})`;
