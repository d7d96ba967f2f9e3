// Assembles the WebAssembly kernels. They are kept as base64 in a module, so that no bundler has a file to carry.
import { mkdirSync, writeFileSync } from "node:fs";
import loadWabt from "wabt";
import { fusedMontgomery } from "../../src/math/kernels/wasm/fused.wat.ts";
import { MEMORY_PAGES } from "../../src/math/kernels/wasm/layout.ts";
import { montgomery } from "../../src/math/kernels/wasm/montgomery.wat.ts";
import { residues } from "../../src/math/kernels/wasm/residues.wat.ts";

const wabt = await loadWabt();

function constant(name: string, pages: number, functions: string): string {
  const text = `(module (memory (export "memory") ${pages} ${pages}) ${functions})`;
  const parsed = wabt.parseWat(`${name}.wat`, text, { relaxed_simd: true });
  parsed.validate();
  return `export const ${name}: string = "${Buffer.from(parsed.toBinary({}).buffer).toString("base64")}";\n`;
}

// An engine refuses a whole module for one instruction that it lacks, so relaxed SIMD has a module of its own.
const modules = [
  constant("KERNEL_BASE64", MEMORY_PAGES, montgomery + residues),
  constant("FUSED_BASE64", 1, fusedMontgomery),
];
mkdirSync("src/generated", { recursive: true });
writeFileSync("src/generated/kernel.ts", `// Written by scripts/generate/kernel.ts.\n${modules.join("")}`);
