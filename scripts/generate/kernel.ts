// Assembles the miner's WebAssembly. It is kept as base64 in a module, so that no bundler has a file to carry.
import { mkdirSync, writeFileSync } from "node:fs";
import loadWabt from "wabt";
import { MEMORY_PAGES } from "../../src/math/kernels/wasm/layout.ts";
import { montgomery } from "../../src/math/kernels/wasm/montgomery.wat.ts";
import { residues } from "../../src/math/kernels/wasm/residues.wat.ts";

const text = `(module (memory (export "memory") ${MEMORY_PAGES} ${MEMORY_PAGES}) ${montgomery} ${residues})`;
const parsed = (await loadWabt()).parseWat("kernel.wat", text);
parsed.validate();
const base64 = Buffer.from(parsed.toBinary({}).buffer).toString("base64");

mkdirSync("src/generated", { recursive: true });
writeFileSync(
  "src/generated/kernel.ts",
  `// Written by scripts/generate/kernel.ts.\nexport const KERNEL_BASE64: string = "${base64}";\n`,
);
