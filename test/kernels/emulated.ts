// The NEON kernel under qemu-user, behind the addon's interface.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { compile } from "../../scripts/native.mjs";
import { findTool } from "../../scripts/tools.mjs";

const [compiler, qemu] = [findTool("aarch64-linux-gnu-gcc"), findTool("qemu-aarch64")];
export const canEmulate = Boolean(compiler && qemu);

const LANES = 2;
const piece = (n, index, width) => BigInt.asUintN(width, n >> BigInt(index * width));
const upTo = (count) => [...Array(count).keys()];

export function emulatedNeon(folder) {
  const output = path.join(folder, "driver");
  const main = path.join(import.meta.dirname, "driver.c");
  compile({ compiler, arch: "arm64", main, output, flags: ["-Werror"], linkFlags: ["-static"] });
  const run = (words) =>
    new Uint8Array(execFileSync(qemu, [output], { input: BigUint64Array.from(words, BigInt) })).buffer;

  const calculation =
    (operation) =>
    (limbs, steps, ...operands) => {
      const laidOut = operands.flatMap((numbers) =>
        upTo(limbs).flatMap((limb) => upTo(LANES).map((lane) => piece(numbers[lane] ?? numbers.at(-1), limb, 52))),
      );
      const words = new BigUint64Array(run([operation, limbs, steps, ...laidOut]));
      return upTo(LANES).map((lane) =>
        upTo(limbs).reduceRight((sum, limb) => (sum << 52n) + words[limb * LANES + lane], 0n),
      );
    };

  return {
    lanes: LANES,
    strip: 10,
    squareAndDouble: calculation(0),
    power: calculation(1),
    ladder: calculation(2),
    sieve(start, step, length, safe, from, to) {
      const digits = upTo(Math.ceil(start.toString(16).length / 12)).map((index) => piece(start, index, 48));
      return run([3, step, length, safe, from, to, digits.length, ...digits.reverse()]);
    },
  };
}
