// Fills `dist` with the command and the libraries.
import { rmSync, writeFileSync } from "node:fs";
import { bundleCommand } from "./bundle/command.mjs";
import { bundleForBrowsers, bundleLibraries } from "./bundle/libraries.mjs";
import { licenceNotices } from "./bundle/licences.mjs";

rmSync("dist", { recursive: true, force: true });
const modules = await Promise.all([
  bundleCommand({ dir: "dist", withServer: true }),
  bundleLibraries("dist"),
  bundleForBrowsers("dist/browser"),
]);
writeFileSync("dist/LICENSES.txt", licenceNotices(modules.flat()));
// Service files may name this path.
writeFileSync("dist/cli.js", 'process.getBuiltinModule("node:module").createRequire(import.meta.url)("./cli.cjs");\n');
