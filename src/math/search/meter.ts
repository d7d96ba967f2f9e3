import type { NativeName } from "../kernels/kernel.ts";
import { kernelName } from "../kernels/native/choose.ts";
import type { Plan } from "./plan.ts";

/** Between two primes, a sieve shorter than this is not shown: it would only flicker. */
const MIN_SHOWN_SIEVE_SECONDS = 0.5;

export interface Progress {
  kernel: NativeName | "portable";
  phase: "sieving" | "testing";
  /** How much of the current sieve is done, from 0 to 1. */
  sieved: number;
  /** Candidates that survived the sieve and have been tested. */
  tested: number;
  found: number;
  seconds: number;
  /** Candidates a second while testing, over all threads. Null until it is known. */
  rate: number | null;
  /** The mean time for a prime, sieving included. It is no countdown: the search has no memory. */
  secondsPerPrime: number | null;
  /** The chance, from 0 to 1, that the tests since the last find would have given a prime. */
  chance: number;
}

export const now = (): number => performance.now() / 1000;

/** Keeps a search's score. */
export class Meter {
  private readonly began = now();
  private tested = 0;
  private found = 0;
  private primesDue = 0;
  private threadSeconds = 0;
  private plan: Plan | undefined;
  /** Stands in for the rate until tests have been timed. */
  slowness: number | undefined;

  constructor(private readonly threads: number) {}

  follow(plan: Plan): void {
    this.plan = plan;
  }

  addTested(count: number, threadSeconds: number): void {
    this.tested += count;
    this.primesDue += count / (this.plan?.testsPerPrime ?? Infinity);
    this.threadSeconds += threadSeconds;
  }

  addFind(): void {
    this.found++;
    this.primesDue = 0;
  }

  /** @param sieved how far the foremost sieve has come: 1 once its survivors are under test */
  read(sieved: number): Progress {
    const { tested, found, plan, threads, threadSeconds } = this;
    const timed = tested > 0 && threadSeconds > 0;
    const slowness = timed && plan ? threadSeconds / tested / plan.testSeconds : this.slowness;
    const briefSieve = timed && plan !== undefined && plan.sieveSeconds < MIN_SHOWN_SIEVE_SECONDS;
    const sieving = sieved < 1 && !briefSieve;
    return {
      kernel: kernelName(),
      phase: sieving ? "sieving" : "testing",
      sieved: sieving ? sieved : 1,
      tested,
      found,
      seconds: now() - this.began,
      rate: timed ? (tested * threads) / threadSeconds : null,
      secondsPerPrime: plan && slowness ? (plan.secondsPerPrime * slowness) / threads : null,
      chance: 1 - Math.exp(-this.primesDue),
    };
  }
}
