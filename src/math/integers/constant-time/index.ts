import { add, divide, modPow, modulo, multiply, pow, subtract } from "./arithmetic.ts";
import {
  and,
  countTrailingZeros,
  isNonzero,
  lsb,
  msb,
  normalize,
  or,
  resize,
  shiftLeft,
  shiftRight,
  trimZerosLeft,
  trimZerosRight,
  xor,
} from "./bits.ts";
import { gcd, modInverse } from "./gcd.ts";
import { compareIntegers, divideIntegers, moduloIntegers, selectInteger } from "./numbers.ts";

/**
 * Fixed-width arithmetic on unsigned, big-endian bytes, with no branch or index that depends on their contents.
 * Lengths are public, and JavaScript engines promise nothing about timing.
 */
export const constantTime = {
  add,
  subtract,
  multiply,
  divide,
  modulo,
  pow,
  modPow,
  modInverse,
  gcd,
  and,
  or,
  xor,
  shiftLeft,
  shiftRight,
  isNonzero,
  lsb,
  msb,
  countTrailingZeros,
  normalize,
  resize,
  trimZerosLeft,
  trimZerosRight,
  compareIntegers,
  selectInteger,
  divideIntegers,
  moduloIntegers,
};
