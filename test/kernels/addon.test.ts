import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, cpSync, mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { compile } from "../../scripts/native.mjs";
import { findTool } from "../../scripts/tools.mjs";
import { loadAddon } from "../../src/math/kernels/native/addon.ts";
import { chooseNative } from "../../src/math/kernels/native/choose.ts";
import { firstSafePrimes } from "../miner/reference.ts";
import { startMine } from "../miner/run-mine.ts";
import { scratch } from "../system/support.ts";
import { ADDON_FILE, builtAddon } from "./built.ts";

const names = Object.keys(builtAddon);
const compiler = findTool("cc");

function exercise(file, env = {}) {
  const script = path.join(import.meta.dirname, "exercise.mjs");
  const { status, stdout, stderr } = spawnSync(process.execPath, [script, path.resolve(file)], {
    env: { ...process.env, ...env },
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([0, ""]);
  return JSON.parse(stdout);
}

describe.skipIf(names.length === 0)("the addon", () => {
  const best = builtAddon[names[0]];

  test("survives any argument", () => {
    const { answered, refused } = exercise(ADDON_FILE);
    expect([answered > 100, refused > 500]).toEqual([true, true]);
  });

  test("says what is wrong with an argument", () => {
    const { strip, power, sieve } = best;
    expect(() => power(strip + 1, 1, [3n], [1n], [1n])).toThrow("whole strips");
    expect(() => power(strip, 1, [1n << BigInt(52 * strip)], [1n], [1n])).toThrow("does not fit");
    expect(() => power(strip, 1, [3n], [1n], [-1n])).toThrow("Expected a bigint");
    expect(() => sieve(23n, 5, 1, true, 0, 9)).toThrow("divide 24");
  });

  test.skipIf(!compiler || process.platform !== "linux")(
    "compiles with no warning, and answers the same under the address and undefined-behaviour sanitizers",
    () => {
      const output = path.join(scratch(), "sanitized.node");
      const sanitizers = ["-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"];
      const flags = [...sanitizers, "-O1", "-Werror"];
      compile({ compiler, arch: process.arch, main: "addon.c", output, flags, linkFlags: ["-shared"] });
      const runtime = execFileSync(compiler, ["-print-file-name=libasan.so"], { encoding: "utf8" }).trim();
      // Node itself does not free everything at its exit.
      expect(exercise(output, { LD_PRELOAD: runtime, ASAN_OPTIONS: "detect_leaks=0" })).toEqual(exercise(ADDON_FILE));
    },
  );

  test.each(["", "native", "native/build", ADDON_FILE])("is not loaded if anyone can write to /%s", (place) => {
    const root = scratch();
    cpSync(ADDON_FILE, path.join(root, ADDON_FILE));
    expect(Object.keys(loadAddon(root))).toEqual(names);
    chmodSync(path.join(root, place), 0o777);
    expect(() => loadAddon(root)).toThrow("other users can write");
  });

  test.each(["squareAndDouble", "power", "ladder", "sieve"])("is passed over if its %s is wrong", (operation) => {
    function wrongly(...args) {
      const answer = best[operation](...args);
      return operation === "sieve" ? new ArrayBuffer(answer.byteLength) : answer.with(1, answer[1] + 1n);
    }
    const load = () => ({ [names[0]]: { ...best, [operation]: wrongly } });
    expect(chooseNative("auto", load)).toBeUndefined();
    expect(() => chooseNative(names[0], load)).toThrow("failed its self-test");
    expect(chooseNative("auto", () => builtAddon).name).toBe(names[0]);
  });
});

test("a missing or damaged addon, or an unknown processor, leaves the portable kernels", () => {
  const root = scratch();
  expect(chooseNative("auto", () => loadAddon(root))).toBeUndefined();
  expect(() => chooseNative("avx2", () => loadAddon(root))).toThrow("has not been built");
  mkdirSync(path.join(root, "native/build"), { recursive: true });
  writeFileSync(path.join(root, ADDON_FILE), "not a library");
  expect(chooseNative("auto", () => loadAddon(root))).toBeUndefined();
  expect(chooseNative("auto", () => ({}))).toBeUndefined();
  expect(() => chooseNative("neon", () => ({}))).toThrow("this processor cannot run it");
});

describe("GERMAIN_KERNEL", () => {
  const expected = firstSafePrimes("forced", 160, 3).map(String);
  const mineWith = (kernel) =>
    startMine(["--bits", 160, "--seed", "forced", "--count", 3], { GERMAIN_KERNEL: kernel }).result;

  test.each([...names, "portable", "auto"])(
    "%s is named in the first line, and gives the seed's primes",
    async (name) => {
      const { lines, stderr } = await mineWith(name);
      const used = name === "auto" ? (names[0] ?? "portable") : name;
      expect([lines, stderr.split("\n")[0]]).toEqual([expected, expect.stringContaining(`with the ${used} kernel`)]);
    },
  );

  test("with another value is refused", async () => {
    expect(await mineWith("fast")).toMatchObject({
      code: 1,
      stdout: "",
      stderr: "germain: GERMAIN_KERNEL must be auto, ifma, avx2, neon or portable.\n",
    });
  });
});
