// The Lucas test as a stage of its own, with no powers taken along.
import { lucasTest } from "../../src/math/primality/lucas.ts";
import { testKernel } from "../../src/math/primality/test-kernel.ts";

export const isLucasProbablePrime = (n, kernel = testKernel(n)) =>
  lucasTest(n, kernel, { bases: [], exponent: 1n }).passed;
