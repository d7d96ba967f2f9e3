import type { Plan } from "./plan.ts";

export interface Progress {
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

/** Keeps a search's score. Times are in seconds, on any one clock. */
export class Meter {
  private phase: Progress["phase"] = "sieving";
  private sieved = 0;
  private tested = 0;
  private found = 0;
  private primesDue = 0;
  private testingSeconds = 0;
  private lastTest = 0;
  private plan: Plan | undefined;
  private expectedRate: number | null = null;

  constructor(
    private readonly began: number,
    /** What the plans take one test to cost. */
    private readonly plannedTestSeconds: number,
  ) {}

  /** Stands in for the rate until tests have been timed. */
  expectRate(rate: number): void {
    this.expectedRate = rate;
  }

  startSieving(plan: Plan): void {
    this.plan = plan;
    this.phase = "sieving";
    this.sieved = 0;
  }

  addSieved(share: number): void {
    this.sieved = Math.min(1, this.sieved + share);
  }

  startTesting(now: number): void {
    this.phase = "testing";
    this.sieved = 1;
    this.lastTest = now;
  }

  addTested(count: number, now: number): void {
    this.tested += count;
    this.primesDue += count / (this.plan?.testsPerPrime ?? Infinity);
    this.testingSeconds += now - this.lastTest;
    this.lastTest = now;
  }

  addFind(): void {
    this.found++;
    this.primesDue = 0;
  }

  read(now: number): Progress {
    const { phase, sieved, tested, found, plan } = this;
    const rate = this.testingSeconds > 0 ? tested / this.testingSeconds : null;
    const pace = rate ?? this.expectedRate;
    const secondsPerPrime = plan && pace ? plan.secondsPerPrime / this.plannedTestSeconds / pace : null;
    return {
      phase,
      sieved,
      tested,
      found,
      seconds: now - this.began,
      rate,
      secondsPerPrime,
      chance: 1 - Math.exp(-this.primesDue),
    };
  }
}
