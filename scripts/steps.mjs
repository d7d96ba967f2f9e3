// The steps from a fresh clone to a built product. Each is skipped while its inputs are unchanged.
// This file runs before `npm install`, so it uses Node's own modules alone.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/**
 * Runs a program in the project's root, and exits if it fails.
 * @param {string} command
 * @param {string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 */
export function run(command, args, options = {}) {
  // By default output goes to stderr: stdout belongs to the command that the user asked for.
  const { status, signal, error } = spawnSync(command, args, { cwd: ROOT, stdio: ["ignore", 2, 2], ...options });
  if (status === 0) return;
  if (!signal)
    console.error(`germain: "${path.basename(command)} ${args.join(" ")}" failed${error ? `: ${error.message}` : "."}`);
  process.exit(status ?? 130);
}

/**
 * @param {string[]} args
 * @param {Record<string, string>} [env]
 */
function node(args, env = {}) {
  run(process.execPath, args, { env: { ...process.env, ...env } });
}

/**
 * @param {string} entry
 * @returns {string[]}
 */
function filesUnder(entry) {
  const stats = statSync(path.join(ROOT, entry), { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [entry] : [];
  return readdirSync(path.join(ROOT, entry))
    .sort()
    .flatMap((name) => filesUnder(`${entry}/${name}`));
}

/**
 * @param {string} label
 * @param {string} output the folder that the step fills; its stamp lives there, so removing it redoes the step
 * @param {string[]} inputs
 * @param {() => void} action
 */
function step(label, output, inputs, action) {
  const hash = createHash("sha256");
  for (const file of inputs.flatMap(filesUnder)) {
    if (!file.startsWith("src/generated/")) hash.update(`${file}\0`).update(readFileSync(path.join(ROOT, file)));
  }
  const digest = hash.digest("hex");
  const stamp = path.join(ROOT, output, ".germain-stamp");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  console.error(`germain: ${label}…`);
  action();
  mkdirSync(path.dirname(stamp), { recursive: true });
  writeFileSync(stamp, digest);
}

/** Whether every package that the lock file requires is there in its locked version, whoever installed it. */
function installed() {
  const read = (/** @type {string} */ file) => JSON.parse(readFileSync(path.join(ROOT, file), "utf8"));
  return Object.entries(read("package-lock.json").packages).every(([folder, { version, optional, devOptional }]) => {
    if (!folder) return true;
    return existsSync(path.join(ROOT, folder, "package.json"))
      ? read(`${folder}/package.json`).version === version
      : optional || devOptional;
  });
}

export function install() {
  step("checking dependencies", "node_modules", ["package-lock.json"], () => {
    if (!installed())
      run("npm", ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"], {
        shell: process.platform === "win32",
      });
  });
}

const SOURCES = ["src", "prisma", "scripts", "package.json", "package-lock.json", "tsconfig.json"];

/** Fills `src/generated`, by running each script in `scripts/generate`. */
export function generate() {
  install();
  step(
    "generating code",
    "src/generated",
    ["prisma", "scripts/generate", "src/math/kernels/wasm", "package-lock.json"],
    () => {
      for (const script of filesUnder("scripts/generate")) node(["--import", "tsx", script]);
    },
  );
}

/** The CLI and the libraries, in `dist`. */
export function bundle() {
  generate();
  step("building the command line and libraries", "dist", SOURCES, () => node(["scripts/bundle.mjs"]));
}

export function declarations() {
  bundle();
  step("writing type declarations", "dist/types", SOURCES, () =>
    node(["node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json"]),
  );
}

/** The production web app, in `.next`. */
export function site() {
  generate();
  step("building the web app", ".next", [...SOURCES, "public", "next.config.mjs", "postcss.config.mjs"], () => {
    node(["node_modules/next/dist/bin/next", "build"], { NEXT_TELEMETRY_DISABLED: "1", NODE_ENV: "production" });
    if (!process.env.VERCEL) node(["scripts/unlink-externals.mjs"]);
  });
}
