import { spawn } from "node:child_process";
import { getDiffieHellman } from "node:crypto";
import { once } from "node:events";
import { expect, test } from "vitest";
import { writePrime } from "../../src/formats/write.ts";
import { PRIMES, written } from "../formats/samples.ts";
import { hardComposite } from "../support/primes.ts";
import { CLI } from "../support/server.ts";
import { useFolder } from "./run.ts";

const { folder, file, newUser } = useFolder();
const { run, start } = newUser();
const [find] = PRIMES[512];

test("files, numbers, expressions and standard input each give an object", async () => {
  const pem = file(written("pem", find), "seeded.pem");
  const result = await start(["verify", pem, "23", "2^512 - 38117", "-", "--json"], { input: writePrime("der", find) })
    .done;
  expect([result.code, result.stderr]).toEqual([0, ""]);
  expect(result.objects()).toMatchObject([
    {
      prime: `${find.prime}`,
      safe: true,
      bits: 512,
      seeded: true,
      seed: find.seed,
      reason: null,
      source: pem,
      line: 2,
    },
    { prime: "23", safe: true, bits: 5, trans: 2, seeded: false, reason: null, source: null },
    { prime: `${2n ** 512n - 38117n}`, safe: true },
    { prime: `${find.prime}`, safe: true, seeded: false, source: "-" },
  ]);
});

test("a number that is not safe exits with 1, and says whether p or q failed", async () => {
  const result = await run("verify", file(`23\n13\n${hardComposite(256)}\n0\n`), "--json", "--rounds", 5);
  expect(result.code).toBe(1);
  expect(result.objects().map(({ safe, reason }) => [safe, reason?.[0]])).toEqual([
    [true, undefined],
    [false, "q"],
    [false, "p"],
    [false, "p"],
  ]);
});

test("a seed that does not hold exits with 1, though the prime is safe", async () => {
  const forged = file(written("moduli", { ...find, seed: "forged" }));
  const result = await run("verify", forged, "--json");
  expect([result.code, result.objects()]).toMatchObject([
    1,
    [{ safe: true, seeded: false, reason: 'The seed "forged" does not give this number.' }],
  ]);
  expect((await run("verify", forged)).stdout).toContain("WRONG seed");
});

test("its own JSON reads back with the same result", async () => {
  const first = await run("verify", file(written("pem", find) + written("pem", { prime: 13n, seed: "x" })), "--json");
  const second = await start(["verify", "-", "--json"], { input: first.stdout }).done;
  const facts = (result) => result.objects().map(({ prime, seed, seeded, reason }) => [prime, seed, seeded, reason]);
  expect(facts(second)).toEqual(facts(first));
  expect(facts(second)).toHaveLength(2);
});

test("people get the place, the verdict and a standard group's name", async () => {
  file(`${getDiffieHellman("modp2").getPrime("hex").replace(/.{60}/g, "$&\n")}\n\n21,\n`, "list.txt");
  const { stdout, stderr } = await run("verify", "list.txt");
  expect(stdout).toMatch(
    /^list.txt:1-5: safe prime, 1024 bits, \d+ transitions, RFC 2409 group 2\nlist.txt:7: NOT a safe prime, .* divisible by 3.\n$/,
  );
  expect(stderr).toBe("1 of 2 passed.\n");
});

test("a generator that is unfit draws a warning", async () => {
  const result = await run("verify", file(Uint8Array.of(0x30, 6, 2, 1, 23, 2, 1, 1)));
  expect([result.code, result.stderr]).toEqual([
    0,
    expect.stringContaining("the generator is not between 2 and p - 2"),
  ]);
});

test("unreadable input exits with 2, and the other inputs are still checked", async () => {
  const result = await run("verify", file("23\n1.79769E+308\n", "rounded.txt"), "21", "--json");
  expect([result.code, result.objects().length]).toEqual([2, 1]);
  expect(result.stderr).toMatch(/rounded.txt: Line 2: .* scientific notation/);
});

test("a closed pipe is not success, since the rest went unchecked", async () => {
  const child = spawn(process.execPath, [CLI, "verify", file(`${"23\n".repeat(20_000)}21`)]);
  child.stdout.once("data", () => child.stdout.destroy());
  expect((await once(child, "exit"))[0]).toBe(141);
});

test.each([
  [["missing.pem"], 'no file named "missing.pem"'],
  [[folder], "directory"],
  [["/dev/zero"], "larger than 16 MiB"],
  [["-"], "no number"],
  [["9^9^9"], "limit"],
  [["\x1b[2J"], "\\u001b[2J"],
  [["23", "--rounds", "many"], "whole number"],
  [[], "missing required argument"],
])("%j exits with 2", async (args, message) => {
  expect(await run("verify", ...args)).toMatchObject({ code: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test.each([
  "verify",
  "get",
  "submit",
  "show",
  "note",
  "rekey",
  "keys",
  "keys list",
  "keys export",
  "keys import",
  "keys recover",
])("%s --help has an example", async (command) => {
  expect(await run(...command.split(" "), "--help")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining(`\n  germain ${command} `.trimEnd()),
  });
});
