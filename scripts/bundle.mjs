import { readdirSync, readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { build } from "esbuild";

const sources = readdirSync("src", { recursive: true, encoding: "utf8" }).filter(
  (file) => !file.startsWith(`app${path.sep}`),
);
const workers = sources.filter((file) => file.endsWith(".worker.ts"));
const libraries = ["client", "math"].filter((name) => sources.includes(path.join(name, "index.ts")));

/**
 * `dist` is flat, so a worker's address, "./x.worker.ts" in the source, is "./x.worker.js" from every chunk.
 * @type {import("esbuild").Plugin}
 */
const workerAddresses = {
  name: "worker-addresses",
  setup({ onLoad }) {
    onLoad({ filter: /\.ts$/ }, ({ path: file }) => ({
      contents: readFileSync(file, "utf8").replace(/new URL\("[^"]*?([\w-]+\.worker)\.ts"/g, 'new URL("./$1.js"'),
      loader: "ts",
    }));
  },
};

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: [
    { in: "src/cli/main.ts", out: "cli" },
    ...libraries.map((name) => ({ in: `src/${name}/index.ts`, out: name })),
    ...workers.map((file) => ({ in: `src/${file}`, out: path.basename(file, ".ts") })),
  ],
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "neutral",
  target: "es2022",
  packages: "external",
  external: ["node:*"],
  plugins: [workerAddresses],
  logLevel: "warning",
});
