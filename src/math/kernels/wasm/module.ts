import { KERNEL_BASE64 } from "../../../generated/kernel.ts";

/** Sizes are in bytes. */
export interface SimdModule {
  memory: WebAssembly.Memory;
  raise(valueSize: number, modulusSize: number, rowsSize: number, width: number, exponentBits: number): void;
  residues(primesSize: number, digitsSize: number, radix: number): void;
}

/** Undefined where there is no WebAssembly SIMD, or the page's policy forbids compiling it. */
export function loadSimd(): SimdModule | undefined {
  try {
    const bytes = Uint8Array.from(atob(KERNEL_BASE64), (character) => character.charCodeAt(0));
    return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as unknown as SimdModule;
  } catch {
    return undefined;
  }
}
