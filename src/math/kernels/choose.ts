import { nodeThreads } from "../threads.ts";
import type { Kernel } from "./kernel.ts";
import { nativeKernel } from "./native/choose.ts";
import { bigintKernel, opensslKernel } from "./portable.ts";
import { loadWasmKernel } from "./wasm/kernel.ts";

/** In Node, OpenSSL's assembly overtakes WebAssembly above this size: below it the call costs too much. */
const MAX_WASM_BITS_IN_NODE = 768;
/** WebAssembly's memory has room for no more. */
const MAX_WASM_BITS = 16_384;

let loaded: { wasm: Kernel | undefined } | undefined;

/** The fastest kernel here for a search among numbers of this size. */
export function searchKernel(bits: number): Kernel {
  const native = nativeKernel(bits);
  if (native) return native;
  loaded ??= { wasm: loadWasmKernel() };
  const wasm = bits <= MAX_WASM_BITS ? loaded.wasm : undefined;
  if (!nodeThreads()) return wasm ?? bigintKernel;
  if (wasm && bits <= MAX_WASM_BITS_IN_NODE) return wasm;
  return { ...opensslKernel, sieve: (wasm ?? opensslKernel).sieve };
}
