import { readFileSync } from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import { adapt, workersOf } from "./sources.mjs";

const LIBRARIES = { client: "src/client/index.ts", math: "src/math/index.ts" };

/**
 * @param {(source: string, file: string) => string | Promise<string>} [rewrite] a change to make first
 * @returns {import("esbuild").Plugin}
 */
function adaptSources(rewrite = (source) => source) {
  return {
    name: "adapt",
    setup({ onLoad }) {
      onLoad({ filter: /\.ts$/ }, async ({ path: file }) => ({
        loader: "ts",
        contents: adapt(await rewrite(readFileSync(file, "utf8"), file), ".js"),
      }));
    },
  };
}

const MODULES = /** @satisfies {import("esbuild").BuildOptions} */ ({
  bundle: true,
  format: "esm",
  platform: "neutral",
  mainFields: ["module", "main"],
  target: "es2022",
  legalComments: "none",
  plugins: [adaptSources()],
  metafile: true,
  logLevel: "warning",
});

/**
 * Builds libraries with their workers, which share chunks, and returns the modules in them.
 * @param {Record<string, string>} libraries
 * @param {import("esbuild").BuildOptions} options
 */
async function bundleWithWorkers(libraries, options) {
  const trial = await build({ ...MODULES, entryPoints: libraries, outdir: "unwritten", write: false });
  const entryPoints = { ...libraries, ...workersOf(Object.keys(trial.metafile.inputs)) };
  const { metafile } = await build({ ...MODULES, ...options, entryPoints, splitting: true, metafile: true });
  return Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
}

/** @param {string} outdir */
export function bundleLibraries(outdir) {
  return bundleWithWorkers(LIBRARIES, { outdir });
}

const NO_NODE = { "globalThis.process": "undefined" };
/** `new Worker(new URL("./x.worker.ts", import.meta.url), { type: "module" })`, with the worker's path. */
const WEB_WORKER = /new Worker\(\s*new URL\("([^"]+)", import\.meta\.url\),\s*\{\s*type: "module",?\s*\},?\s*\)/g;

/**
 * Gives each start of a Web Worker that worker's whole code.
 * @param {string} source
 * @param {string} file
 */
async function inlineWorkers(source, file) {
  let result = source;
  for (const [start, worker = ""] of source.matchAll(WEB_WORKER)) {
    const entryPoints = [path.resolve(path.dirname(file), worker)];
    const { outputFiles } = await build({ ...MODULES, entryPoints, define: NO_NODE, minify: true, write: false });
    const code = JSON.stringify(outputFiles[0]?.text);
    result = result.replace(start, () => `startInlineWorker(${code}, () => ${start})`);
  }
  return result;
}

/**
 * `germain/math` for bundlers that build for a browser.
 * @param {string} outdir
 */
export function bundleForBrowsers(outdir) {
  return bundleWithWorkers(
    { math: LIBRARIES.math },
    {
      outdir,
      define: NO_NODE,
      inject: ["scripts/bundle/inline-worker.ts"],
      plugins: [adaptSources(inlineWorkers)],
    },
  );
}
