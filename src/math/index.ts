// `germain/math`. Every name here is public for good.
export { bitLength, transitions } from "./bits.ts";
export {
  type ByteOptions,
  fromBytes,
  fromSignBitBytes,
  toBytes,
  type ToBytesOptions,
  toSignBitBytes,
} from "./bytes.ts";
export { fermatTest, millerRabinTest } from "./classic-tests.ts";
export { constantTimeCompare, constantTimeEqual, constantTimeSelect } from "./constant-time.ts";
export { ExpressionError } from "./expression/error.ts";
export { evaluate } from "./expression/evaluate.ts";
export type { ExpressionLimits } from "./expression/limits.ts";
export type { Value } from "./expression/values.ts";
export { formatInteger, type FormatOptions } from "./format.ts";
export { abs, eGcd, type Egcd, gcd, type Integer, isqrt, lcm, max, min, toSafeNumber } from "./integers.ts";
export { isProbablyPrime } from "./is-probably-prime.ts";
export { modPow } from "./mod-pow.ts";
export { centeredMod, crt, jacobi, lwrRound, modAdd, modInv, modMultiply, phi, toZn } from "./modular.ts";
export { isPrime } from "./primality.ts";
export { prime, primeSync } from "./prime.ts";
export { parseInteger } from "./radix.ts";
export { randBetween, randBits, randBitsSync, randBytes, randBytesSync } from "./random.ts";
export {
  isSafePrime,
  isSophieGermainPrime,
  type SafePrimeVerdict,
  type VerifyOptions,
  verifySafePrime,
} from "./safe-prime.ts";
export { checkedInt64, checkedUint64, int64, uint64, type Word64 } from "./words.ts";
