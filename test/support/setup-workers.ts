// Vitest's global setup. Node cannot start a `*.worker.ts`, and a TypeScript loader would cost each thread most of a
// second. So the workers are bundled once for the run, and setup.ts starts the bundles in their place.
import { readdirSync, rmSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import type { TestProject } from "vitest/node";
import { tempDir } from "./server.ts";

export default async function bundleWorkers(project: TestProject) {
  const folder = (process.env.TEST_WORKERS = tempDir());
  const bundle = () =>
    build({
      entryPoints: readdirSync("src", { recursive: true, encoding: "utf8" })
        .filter((file) => /^(math|server)\b.*\.worker\.ts$/.test(file))
        .map((file) => path.join("src", file)),
      bundle: true,
      platform: "node",
      logLevel: "error",
      outbase: ".",
      outdir: folder,
      outExtension: { ".js": ".ts.cjs" },
      // The addon is found from this file's address.
      define: { "import.meta.url": JSON.stringify(pathToFileURL("src/math/kernels/native/addon.ts")) },
    });
  await bundle();
  project.onTestsRerun(async () => void (await bundle()));
  return () => rmSync(folder, { recursive: true });
}
