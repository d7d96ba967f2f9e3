// Montgomery squaring of four numbers at once, as WebAssembly text. Sizes and indices are in bytes, 16 to a limb.
//
// Limbs are narrow enough for a whole column of products to fit 64 bits, so carries wait until a column is finished.
//
// A widening multiplication costs three instructions on x86, so products are taken in pairs, by Winograd's identity:
//
//     x0·y1 + x1·y0 = (x0 + y0)(x1 + y1) − x0·x1 − y0·y1
//
// The two surplus terms each depend on one operand, so they are worked out once and not for every column. Sums may
// wrap round on the way: they are right again once the surplus is off.
import { AT, HIGH_LANES, ROWS, VECTOR_BYTES as LIMB } from "./layout.ts";
import { get, int, load, loop, plus, repeat, set, store, upTo } from "./text.ts";

type Half = "low" | "high";

/** Code for lanes 0 and 1, then for lanes 2 and 3. `at` moves an array's address to that half. */
const halves = (code: (half: Half, at: number) => string): string => `${code("low", 0)}\n${code("high", HIGH_LANES)}`;
const times = (half: Half, a: string, b: string): string => `(i64x2.extmul_${half}_i32x4_u ${a} ${b})`;
const sum = (...terms: string[]): string => terms.reduce((a, b) => `(i64x2.add ${a} ${b})`);
const minus = (a: string, b: string): string => `(i64x2.sub ${a} ${b})`;
const ZERO = "(v128.const i64x2 0 0)";

/** factor(0)·factor(1) + factor(2)·factor(3) + … */
const pairProducts = (half: Half, factor: (row: number) => string): string =>
  sum(...upTo(ROWS / 2).map((pair) => times(half, factor(2 * pair), factor(2 * pair + 1))));

const x = (row: number): string => get(`x${row}`);

const LOCALS = `
  (local $row i32) (local $k i32) (local $column i32) (local $origin i32)
  (local $mask v128) (local $limb v128) (local $spill v128)
  ${halves((half) => ["own", "owed", "total", "carry"].map((name) => `(local $${name}_${half} v128)`).join(" "))}
  ${repeat(ROWS, (row) => `(local $x${row} v128) (local $u${row} v128)`)}`;

/**
 * For each k from `from` to `end`, adds x0·y[k + 3] + x1·y[k + 2] + x2·y[k + 1] + x3·y[k] to a column, starting at
 * $column. The x surplus is the same all along, so `rowSurplus` records only where it starts and stops. The y surplus
 * comes off here if `ySurplus` lists it, and is otherwise the caller's to take off.
 */
function addRows(y: number, range: { from?: string; end: string }, ySurplus?: number): string {
  const markSurplus = (operation: (a: string, b: string) => string): string =>
    halves((half, at) =>
      store(AT.rowSurplus + at, "column", operation(load(AT.rowSurplus + at, "column"), get(`own_${half}`))),
    );
  const addToColumn = (half: Half, at: number): string => {
    const products = pairProducts(half, (row) => get(`u${row}`));
    const exact = ySurplus === undefined ? products : minus(products, load(ySurplus + at, "k"));
    return store(AT.columns + at, "column", sum(load(AT.columns + at, "column"), exact));
  };
  return `
    ${halves((half) => set(`own_${half}`, pairProducts(half, x)))}
    ${markSurplus(minus)}
    ${loop(
      "k",
      { ...range, stride: LIMB },
      `
      ${repeat(ROWS, (row) => set(`u${row}`, `(i32x4.add ${x(row ^ 1)} ${load(y + (ROWS - 1 - row) * LIMB, "k")})`))}
      ${halves(addToColumn)}
      ${set("column", plus("column", LIMB))}`,
    )}
    ${markSurplus(sum)}`;
}

/** The first columns of a block of rows, where a row meets itself or has not begun: these products are taken singly. */
function addDiagonal(column: number): string {
  const limb = (index: number): string => load(AT.value + index * LIMB, "row");
  const rows = upTo(ROWS).filter((row) => 2 * row <= column);
  return halves((half, at) => {
    const address = AT.columns + at + column * LIMB;
    const products = rows.map((row) => times(half, 2 * row === column ? limb(row) : x(row), limb(column - row)));
    return store(address, "column", sum(load(address, "column"), ...products));
  });
}

/** Adds value² to the columns. A product of two different limbs is taken once, with one of them doubled. */
const square = `
(func $square (param $size i32) ${LOCALS}
  ${loop(
    "k",
    { end: get("size"), stride: LIMB },
    halves((half, at) =>
      store(
        AT.valueSurplus + at,
        "k",
        pairProducts(half, (row) => load(AT.value + row * LIMB, "k")),
      ),
    ),
  )}
  ${loop(
    "row",
    { end: get("size"), stride: ROWS * LIMB },
    `
    ${repeat(ROWS, (row) => set(`x${row}`, `(i32x4.shl ${load(AT.value + row * LIMB, "row")} ${int(1)})`))}
    ${set("column", `(i32.shl ${get("row")} ${int(1)})`)}
    ${repeat(2 * ROWS - 1, addDiagonal)}
    ${set("column", plus("column", (2 * ROWS - 1) * LIMB))}
    ${addRows(AT.value, { from: plus("row", ROWS * LIMB), end: get("size") }, AT.valueSurplus)}`,
  )})`;

/**
 * Finishes the column `offset` limbs past $row, with its last products: its low bits go to the local `limb`, and the
 * rest is carried. The column is left ready for the next squaring, owing the modulus's surplus in advance.
 */
function finishColumn(offset: number, limb: string, products: (half: Half) => string[] = () => []): string {
  const finishHalf = (half: Half, at: number): string => {
    const place = at + offset * LIMB;
    return `
      ${set(`owed_${half}`, sum(get(`owed_${half}`), load(AT.rowSurplus + place, "row")))}
      ${set(`total_${half}`, sum(load(AT.columns + place, "row"), get(`owed_${half}`), get(`carry_${half}`), ...products(half)))}
      ${set(`carry_${half}`, `(i64x2.shr_u ${get(`total_${half}`)} ${get("width")})`)}
      ${store(AT.rowSurplus + place, "row", ZERO)}
      ${store(AT.columns + place, "row", load(AT.modulusSurplus + place, "row"))}`;
  };
  const lowWords = `(i8x16.shuffle 0 1 2 3 8 9 10 11 16 17 18 19 24 25 26 27 ${get("total_low")} ${get("total_high")})`;
  return `${halves(finishHalf)} ${set(limb, `(v128.and ${lowWords} ${get("mask")})`)}`;
}

const addModulusRows = `
  ${set("column", plus("row", ROWS * LIMB))}
  ${addRows(AT.modulus, { end: get("modulusSize") })}`;

/**
 * value = columns / 2^(width × rows), modulo m, then doubled in the lanes where $double is set. As m ≡ −1 modulo
 * 2^width, a column's own low bits are the multiple of m that clears it, and `modulus` holds (m + 1) / 2^width.
 */
const reduce = `
(func $reduce (param $size i32) (param $modulusSize i32) (param $rows i32) (param $width i32) (param $double v128) ${LOCALS}
  ${set("mask", `(i32x4.splat (i32.sub (i32.shl ${int(1)} ${get("width")}) ${int(1)}))`)}
  ${loop(
    "row",
    { end: get("rows"), stride: ROWS * LIMB },
    `
    ${repeat(ROWS, (column) =>
      finishColumn(column, `x${column}`, (half) =>
        upTo(column).map((row) => times(half, x(row), load(AT.modulus + (column - 1 - row) * LIMB, "origin"))),
      ),
    )}
    ${addModulusRows}`,
  )}
  ${loop(
    "k",
    { end: get("size"), stride: LIMB },
    `
    ${finishColumn(0, "limb")}
    ${set("limb", `(i32x4.add ${get("limb")} (v128.and ${get("limb")} ${get("double")}))`)}
    ${store(AT.value, "k", `(v128.or ${get("spill")} (v128.and ${get("limb")} ${get("mask")}))`)}
    ${set("spill", `(i32x4.shr_u ${get("limb")} ${get("width")})`)}
    ${set("row", plus("row", LIMB))}`,
  )})`;

/** Rows of zeros add nothing but the modulus's surplus. Its negative is what every squaring's columns start from. */
const prepare = `
(func $prepare (param $size i32) (param $modulusSize i32) (param $rows i32) ${LOCALS}
  ${loop("row", { end: get("rows"), stride: ROWS * LIMB }, addModulusRows)}
  ${loop(
    "k",
    { end: `(i32.add ${get("rows")} ${get("size")})`, stride: LIMB },
    halves(
      (_, at) => `
    ${store(AT.modulusSurplus + at, "k", minus(ZERO, load(AT.columns + at, "k")))}
    ${store(AT.columns + at, "k", load(AT.modulusSurplus + at, "k"))}`,
    ),
  )})`;

/** All ones in the lanes whose exponent has bit number $bit set. */
const exponentBit = `
  (i32x4.shr_s
    (i32x4.shl
      (v128.load offset=${AT.exponent} (i32.mul (i32.div_u ${get("bit")} ${get("width")}) ${int(LIMB)}))
      (i32.sub ${int(31)} (i32.rem_u ${get("bit")} ${get("width")})))
    ${int(31)})`;

/** `raise` squares and doubles `value` for each of the exponent's lowest $bit bits, highest first. The columns must start at zero. */
export const montgomery = `${square} ${reduce} ${prepare}
(func (export "raise") (param $size i32) (param $modulusSize i32) (param $rows i32) (param $width i32) (param $bit i32)
  (call $prepare ${get("size")} ${get("modulusSize")} ${get("rows")})
  (loop
    ${set("bit", plus("bit", -1))}
    (call $square ${get("size")})
    (call $reduce ${get("size")} ${get("modulusSize")} ${get("rows")} ${get("width")} ${exponentBit})
    (br_if 0 ${get("bit")})))`;
