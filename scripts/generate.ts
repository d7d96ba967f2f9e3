// Fills `src/generated`. The kernels and the migrations become modules, so that no bundler has a file to carry.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import loadWabt from "wabt";
import { fusedMontgomery } from "../src/math/kernels/wasm/fused.wat.ts";
import { MEMORY_PAGES } from "../src/math/kernels/wasm/layout.ts";
import { montgomery } from "../src/math/kernels/wasm/montgomery.wat.ts";
import { residues } from "../src/math/kernels/wasm/residues.wat.ts";
import { run } from "./project.mjs";

const wabt = await loadWabt();
mkdirSync("src/generated", { recursive: true });

function assemble(name: string, pages: number, functions: string): string {
  const text = `(module (memory (export "memory") ${pages} ${pages}) ${functions})`;
  const parsed = wabt.parseWat(`${name}.wat`, text, { relaxed_simd: true });
  parsed.validate();
  return `export const ${name}: string = "${Buffer.from(parsed.toBinary({}).buffer).toString("base64")}";\n`;
}

// An engine refuses a whole module for one instruction that it lacks, so relaxed SIMD has a module of its own.
const kernel = assemble("KERNEL_BASE64", MEMORY_PAGES, montgomery + residues);
writeFileSync("src/generated/kernel.ts", kernel + assemble("FUSED_BASE64", 1, fusedMontgomery));

const names = readdirSync("prisma/migrations").filter((name) => /^\d+_/.test(name));
const migrations = names.sort().map((name) => ({
  name,
  // A checkout with other line ends must give the same checksums.
  sql: readFileSync(`prisma/migrations/${name}/migration.sql`, "utf8").replaceAll("\r\n", "\n"),
}));
writeFileSync("src/generated/migrations.ts", `export const MIGRATIONS = ${JSON.stringify(migrations, null, 2)};\n`);

run(process.execPath, ["node_modules/prisma/build/index.js", "generate", "--no-hints"], {
  // Prisma never runs its schema engine here, but downloads it unless this names an executable.
  env: { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: "1" },
  stdio: ["ignore", "ignore", 2],
});
