import { bitLength } from "../integers/bits.ts";
import type { Kernel } from "../kernels/kernel.ts";
import { nativeKernel } from "../kernels/native/choose.ts";
import { opensslKernel } from "../kernels/portable.ts";

/** The fastest kernel here for testing n. WebAssembly only speeds up a search, so it stays out of these bundles. */
export function testKernel(n: bigint): Kernel {
  return nativeKernel(bitLength(n)) ?? opensslKernel;
}
