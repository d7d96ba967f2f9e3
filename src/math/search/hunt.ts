// A team of threads going through one space. Its primes come in the space's order, whatever the team's size.
import { mergeStruck, noneStruck, type Progression, type Struck, survivors } from "../sieve/sieve.ts";
import { measureSlowness, type Run } from "./crew.ts";
import { type Meter, now } from "./meter.ts";
import { type Plan, planFor } from "./plan.ts";
import type { Space } from "./space.ts";

/** A sieve is cut finely enough for a team to finish together. */
const SLICES_A_THREAD = 8;
const MIN_SLICE_SECONDS = 0.01;
/** Longer tasks would hold up progress and Ctrl-C. */
const MAX_TASK_SECONDS = 0.2;
/** A shorter batch is not worth its messages. */
const MIN_BATCH_SECONDS = 0.02;
/** A multiple of every kernel's lanes. */
const BATCH_UNIT = 8;
const MAX_BATCH = 1024;

export interface Brief {
  bits: number;
  step: bigint;
  /** How many primes to take from the space. It may be `Infinity`. */
  count: number;
  meter: Meter;
  onPrime(prime: bigint): void;
}

/**
 * How many candidates a thread takes at once. A lone one stops at its find, so it can take many. In a team, each batch
 * ends in a round that is partly empty, and all that is under way at the last find is wasted. The geometric mean of a
 * round and of the whole search makes those two losses equal.
 */
export function batchSize(plan: Plan, threads: number, wanted = 1): number {
  const [round, whole] = [BATCH_UNIT * plan.testSeconds, (wanted * plan.secondsPerPrime) / threads];
  const best = threads === 1 ? Infinity : Math.sqrt(round * whole);
  const seconds = Math.min(Math.max(best, MIN_BATCH_SECONDS), MAX_TASK_SECONDS);
  return BATCH_UNIT * Math.ceil(Math.min(MAX_BATCH, seconds / plan.testSeconds, plan.testsPerPrime) / BATCH_UNIT);
}

export function take<T>(source: Iterator<T>, count: number): T[] {
  const items: T[] = [];
  for (let next; items.length < count && !(next = source.next()).done;) items.push(next.value);
  return items;
}

export class Hunt {
  /** How far the window's sieve has come. It is 1 while the survivors are under test. */
  sieved = 0;
  private found = 0;
  private stopping = false;
  private over = false;
  private finish = (): void => {};
  /** Batches that were answered before an earlier one, by number. */
  private readonly early = new Map<number, bigint[]>();

  constructor(
    private readonly team: Run[],
    private readonly space: Space,
    private readonly brief: Brief,
  ) {}

  /** Resolves when it has its primes, is stopped, or has gone through the whole space. */
  async run(): Promise<void> {
    await Promise.race([new Promise<void>((resolve) => (this.finish = resolve)), this.searchWindows()]);
    this.stopping = this.over = true;
  }

  /** Finishes the few candidates under test, so that no find is lost. */
  stop(): void {
    this.stopping = true;
    if (this.sieved < 1) this.finish();
  }

  /** For a search that ends at once: delivers the verified finds that still wait for an earlier batch. */
  surrender(): void {
    for (const [, primes] of [...this.early].sort(([a], [b]) => a - b)) this.deliver(primes);
    this.stopping = this.over = true;
  }

  private async searchWindows(): Promise<void> {
    const { bits, step, count, meter } = this.brief;
    while (this.found < count && !this.stopping) {
      // An open-ended search is expected to last about as long again as it has so far.
      const plan = planFor(bits, count === Infinity ? this.found + 1 : count - this.found, step);
      const window = this.space.nextWindow(plan.length);
      if (!window) return;
      meter.follow(plan);
      await this.testWindow(window, await this.sieveWindow(window, plan), plan);
    }
  }

  /** Shares out the sieving primes, not the window: reducing by each prime is the cost, and this way it is paid once. */
  private async sieveWindow(window: Progression, plan: Plan): Promise<Struck> {
    const { team, brief } = this;
    const even = team.length === 1 ? Infinity : plan.sieveSeconds / team.length / SLICES_A_THREAD;
    const slices = Math.ceil(plan.sieveSeconds / Math.min(Math.max(even, MIN_SLICE_SECONDS), MAX_TASK_SECONDS));
    const edge = (slice: number): number => Math.round((plan.depth * slice) / slices);
    const struck = noneStruck(window.length);
    let [taken, done] = [0, 0];
    this.sieved = 0;
    const work = async (run: Run, index: number): Promise<void> => {
      if (index === 0 && plan.sieveSeconds > 1) brief.meter.slowness ??= await measureSlowness(run);
      while (taken < slices && !this.stopping) {
        const slice = taken++;
        mergeStruck(struck, await run({ name: "sieve", window, from: edge(slice), to: edge(slice + 1) }));
        this.sieved = ++done / slices;
      }
    };
    await Promise.all(team.map(work));
    return struck;
  }

  /** Batches go out in order and their finds are delivered in that order. */
  private async testWindow(window: Progression, struck: Struck, plan: Plan): Promise<void> {
    const { team } = this;
    const { count, meter } = this.brief;
    const size = batchSize(plan, team.length, count - this.found);
    const candidates = survivors(struck, window.length);
    let [sent, delivered, lastAnswer] = [0, 0, now()];
    // In a team, candidates that were sent again would be out of order.
    const mayLeave = team.length === 1;
    const work = async (run: Run): Promise<void> => {
      let left: number[] = [];
      while (!this.stopping && this.stillWanted() > 0) {
        const indices = [...left, ...take(candidates, size - left.length)];
        if (indices.length === 0) return;
        const batch = sent++;
        const { tested, primes } = await run({ name: "test", window, indices, wanted: count - this.found, mayLeave });
        if (this.over) return;
        left = indices.slice(tested);
        const answered = now();
        meter.addTested(tested, (answered - lastAnswer) * team.length);
        lastAnswer = answered;
        this.early.set(batch, primes);
        for (let ready; (ready = this.early.get(delivered));) {
          this.early.delete(delivered++);
          this.deliver(ready);
        }
        if (this.found === count) this.finish();
      }
    };
    // With a second batch waiting, a worker never idles for the next. Long batches gain nothing, and would slow a stop.
    const short = team.length > 1 && size * plan.testSeconds < 2 * MIN_BATCH_SECONDS;
    await Promise.all((short ? [...team, ...team] : team).map(work));
  }

  private stillWanted(): number {
    return this.brief.count - this.found - [...this.early.values()].flat().length;
  }

  private deliver(primes: bigint[]): void {
    for (const prime of primes.slice(0, this.brief.count - this.found)) {
      this.found++;
      this.brief.onPrime(prime);
    }
  }
}
