// What a worker does. Each task stands alone, so any worker can take any of them.
import { bitLength } from "../math/integers/bits.ts";
import { modPow } from "../math/integers/mod-pow.ts";
import { verifySafePrime } from "../math/primality/safe-prime.ts";
import { sieve, type Progression, type Struck } from "../math/sieve/sieve.ts";
import { kernelFor } from "./kernel.ts";
import { STEP } from "./space.ts";

const TIMING_MS = 100;

interface Tasks {
  sieve(task: { window: Progression; from: number; to: number }): Struck;
  /** Tests the candidates in order, until it has `wanted` safe primes. */
  test(task: { start: bigint; indices: number[]; wanted: number }): { tested: number; primes: bigint[] };
  /** Seconds for one test. */
  time(task: { bits: number }): number;
}

export type TaskName = keyof Tasks;
export type Task<Name extends TaskName = TaskName> = { name: Name } & Parameters<Tasks[Name]>[0];
export type Answer<Name extends TaskName = TaskName> = ReturnType<Tasks[Name]>;

/** For a p that has passed the Fermat test. Most fail at q, which the full verification would come to only after p again. */
function isSafe(p: bigint): boolean {
  const q = p >> 1n;
  return modPow(2n, q - 1n, q) === 1n && verifySafePrime(p).safe;
}

const tasks: Tasks = {
  sieve: ({ window, from, to }) =>
    sieve(window, { from, to, safe: true, residues: kernelFor(bitLength(window.start)).residues }),

  test({ start, indices, wanted }) {
    const { lanes, fermat } = kernelFor(bitLength(start));
    const primes: bigint[] = [];
    let tested = 0;
    while (tested < indices.length && primes.length < wanted) {
      const candidates = indices.slice(tested, tested + lanes).map((index) => start + BigInt(STEP * index));
      const residues = fermat(candidates);
      primes.push(...candidates.filter((p, lane) => residues[lane] === 1n && isSafe(p)));
      tested += candidates.length;
    }
    return { tested, primes };
  },

  time({ bits }) {
    const { lanes, fermat } = kernelFor(bits);
    const moduli = Array<bigint>(lanes).fill(((1n << BigInt(bits + 2)) / 7n) | 1n);
    // The quickest round is the one that neither the compiler nor another program held up.
    let quickest = Infinity;
    const began = performance.now();
    for (let rounds = 0; rounds < 3 || performance.now() - began < TIMING_MS; rounds++) {
      const before = performance.now();
      fermat(moduli);
      quickest = Math.min(quickest, performance.now() - before);
    }
    return quickest / lanes / 1000;
  },
};

export function perform(task: Task): Answer {
  return (tasks[task.name] as (task: Task) => Answer)(task);
}
