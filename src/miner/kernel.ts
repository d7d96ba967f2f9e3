import { modPow } from "../math/integers/mod-pow.ts";
import { residuesOf, type ResiduesOf } from "../math/sieve/residues.ts";
import { nodeThreads } from "../math/threads.ts";
import { simdFermat } from "../math/kernels/wasm/fermat.ts";
import { LANES } from "../math/kernels/wasm/layout.ts";
import { loadSimd } from "../math/kernels/wasm/module.ts";
import { simdResidues } from "../math/kernels/wasm/residues.ts";

/** In Node, OpenSSL's assembly overtakes WebAssembly above this size: below it the call costs too much. */
const MAX_SIMD_BITS_IN_NODE = 768;

/** The arithmetic that a search spends nearly all its time in. */
export interface Kernel {
  /** How many numbers `fermat` takes at once. */
  lanes: number;
  /** 2^(n − 1) mod n for each odd n, which is 1 for a prime. */
  fermat(moduli: readonly bigint[]): bigint[];
  residues: ResiduesOf;
}

/** OpenSSL in Node, and BigInt elsewhere. */
const plain: Kernel = { lanes: 1, fermat: (moduli) => moduli.map((n) => modPow(2n, n - 1n, n)), residues: residuesOf };

const simd = loadSimd();

/** The fastest kernel here for numbers of this size. */
export function kernelFor(bits: number): Kernel {
  if (!simd) return plain;
  const residues = simdResidues(simd);
  if (nodeThreads() && bits > MAX_SIMD_BITS_IN_NODE) return { ...plain, residues };
  return { lanes: LANES, fermat: (moduli) => simdFermat(simd, moduli), residues };
}
