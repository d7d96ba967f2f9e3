// How deep and how wide to sieve. A plan changes the time that a search takes, never the primes that it finds.
import { STEP } from "./space.ts";

const TWIN_PRIME_CONSTANT = 0.6601618158;
/** e^γ, from Mertens' theorem. */
const MERTENS = 1.781072418;
/** A window's bitmap takes 8 MiB at most. */
const MAX_WINDOW = 2 ** 26;
/** More primes than this in a window would delay the first for no gain. */
const MAX_PRIMES_A_WINDOW = 200;
const MIN_DEPTH = 2 ** 8;
const MAX_DEPTH = 2 ** 38;

/** Seconds for one Fermat test on a typical core. Only its ratio to {@link sieveSeconds} steers the plan. */
export function testSeconds(bits: number): number {
  const size = bits / 1024;
  return 2e-6 + 7e-5 * size ** 2 + 1.9e-4 * size ** 3;
}

/** Seconds on that core to list the primes under `depth`, reduce a number of this size by each, and strike with those that reach the window. */
function sieveSeconds(bits: number, depth: number, length: number): number {
  const primesUnder = (bound: number): number => bound / (Math.log(bound) - 1);
  const digits = bits / (52 - Math.log2(depth));
  return primesUnder(depth) * (22e-9 + 0.55e-9 * digits) + primesUnder(Math.min(depth, STEP * length)) * 40e-9;
}

/** Candidates from one safe prime to the next, on average, by the Hardy–Littlewood conjecture. */
export function meanGap(bits: number): number {
  return (2 * (bits * Math.LN2) ** 2) / (STEP * TWIN_PRIME_CONSTANT);
}

/** Candidates that survive the sieve, for each safe prime. */
export function testsPerPrime(bits: number, depth: number): number {
  return Math.max(1, ((bits * Math.LN2) / (MERTENS * Math.log(depth))) ** 2);
}

export interface Plan {
  /** Sieve by the primes under this. */
  depth: number;
  /** Candidates in the window. */
  length: number;
  testsPerPrime: number;
  /** On one typical core: to sieve the window, and for each prime with its share of that. */
  sieveSeconds: number;
  secondsPerPrime: number;
}

/** The plan that finds `wanted` more primes soonest. */
export function planFor(bits: number, wanted: number): Plan {
  const aim = Math.min(wanted, MAX_PRIMES_A_WINDOW);
  // Width is cheap and a second sieve is not, so leave room for bad luck.
  const length = Math.min(MAX_WINDOW, Math.ceil((aim + 2 * Math.sqrt(aim)) * meanGap(bits)));
  const sharedBy = Math.min(aim, length / meanGap(bits));
  const plans: Plan[] = [];
  for (let exponent = Math.log2(MIN_DEPTH); exponent <= Math.log2(MAX_DEPTH); exponent += 0.5) {
    const depth = Math.round(2 ** exponent);
    const tests = testsPerPrime(bits, depth);
    const sieving = sieveSeconds(bits, depth, length);
    plans.push({
      depth,
      length,
      testsPerPrime: tests,
      sieveSeconds: sieving,
      secondsPerPrime: sieving / sharedBy + tests * testSeconds(bits),
    });
  }
  return plans.reduce((best, plan) => (plan.secondsPerPrime < best.secondsPerPrime ? plan : best));
}
