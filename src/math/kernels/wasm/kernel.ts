import { sieve } from "../../sieve/sieve.ts";
import type { Kernel } from "../kernel.ts";
import { bigintKernel } from "../portable.ts";
import { simdFermat } from "./fermat.ts";
import { FUSED_LANES } from "./fused-layout.ts";
import { loadFusedFermat } from "./fused.ts";
import { LANES } from "./layout.ts";
import { loadSimd } from "./module.ts";
import { simdResidues } from "./residues.ts";

/** WebAssembly does the search's work, and leaves the few other powers to BigInt. Undefined where it cannot run. */
export function loadWasmKernel(): Kernel | undefined {
  const simd = loadSimd();
  if (!simd) return undefined;
  const fused = loadFusedFermat();
  const residues = simdResidues(simd);
  return {
    ...bigintKernel,
    name: "wasm",
    lanes: fused ? FUSED_LANES : LANES,
    fermat: fused ?? ((moduli) => simdFermat(simd, moduli)),
    sieve: (progression, options) => sieve(progression, options, residues),
  };
}
