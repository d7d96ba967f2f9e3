// How deep and how wide to sieve. A plan changes the time that a search takes, never the primes that it finds.
import { costsFor } from "../kernels/costs.ts";
import { MAX_ANY_STEP_DEPTH } from "../sieve/any-step.ts";
import { isQuickStep, MAX_DEPTH } from "../sieve/sieve.ts";

const TWIN_PRIME_CONSTANT = 0.6601618158;
/** e^γ, from Mertens' theorem. */
const MERTENS = 1.781072418;
/** A window's bitmap takes 8 MiB at most. */
const MAX_WINDOW = 2 ** 26;
/** More primes than this in a window would delay the first for no gain. */
const MAX_PRIMES_A_WINDOW = 200;
const MIN_DEPTH = 2 ** 8;
/** Seconds to invert a step modulo one sieving prime. */
const INVERSION_SECONDS = 200e-9;

/** Candidates that are 11 modulo 12, from one safe prime to the next, on average, by the Hardy–Littlewood conjecture. */
export function meanGap(bits: number): number {
  return (bits * Math.LN2) ** 2 / (12 * TWIN_PRIME_CONSTANT);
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
  /** On one typical core: for one test, to sieve the window, and for each prime with its share of that. */
  testSeconds: number;
  sieveSeconds: number;
  secondsPerPrime: number;
}

const primesUnder = (bound: number): number => bound / (Math.log(bound) - 1);

/** The plan that finds `wanted` more primes soonest. */
export function planFor(bits: number, wanted: number, step = 24n): Plan {
  const costs = costsFor(bits);
  const sievingPrime = costs.sievingPrime + (isQuickStep(step) ? 0 : INVERSION_SECONDS);
  const deepest = isQuickStep(step) ? MAX_DEPTH : MAX_ANY_STEP_DEPTH;
  const aim = Math.min(wanted, MAX_PRIMES_A_WINDOW);
  // Width is cheap and a second sieve is not, so leave room for bad luck.
  const length = Math.min(MAX_WINDOW, Math.ceil((aim + 2 * Math.sqrt(aim)) * meanGap(bits)));
  const sharedBy = Math.min(aim, length / meanGap(bits));

  const plans: Plan[] = [];
  for (let exponent = Math.log2(MIN_DEPTH); exponent <= Math.log2(deepest); exponent += 0.5) {
    const depth = Math.round(2 ** exponent);
    const tests = testsPerPrime(bits, depth);
    const sieveSeconds = primesUnder(depth) * sievingPrime + primesUnder(Math.min(depth, 24 * length)) * costs.hit;
    const secondsPerPrime = sieveSeconds / sharedBy + tests * costs.test;
    plans.push({ depth, length, testsPerPrime: tests, testSeconds: costs.test, sieveSeconds, secondsPerPrime });
  }
  return plans.reduce((best, plan) => (plan.secondsPerPrime < best.secondsPerPrime ? plan : best));
}
