import { mergeStruck, noneStruck, survivors, type Progression, type Struck } from "../math/sieve/sieve.ts";
import { MIN_SEEDED_BITS } from "../protocol/seed.ts";
import { hireCrew, measureSlowness, type Crew, type Run, type Spawn } from "./crew.ts";
import { Meter, type Progress } from "./meter.ts";
import { resolveOptions, type SearchOptions, type Settings } from "./options.ts";
import { planFor, testSeconds, type Plan } from "./plan.ts";
import { spaceOf } from "./space.ts";
import { LANES } from "../math/kernels/wasm/layout.ts";

/** A thread with less work than this costs more to start than it saves. */
const MIN_THREAD_SECONDS = 0.05;
/** A sieve is cut finely enough for the threads to finish together, and for progress and Ctrl-C to be prompt. */
const SLICES_A_THREAD = 8;
const MIN_SLICE_SECONDS = 0.02;
const MAX_SLICE_SECONDS = 0.25;
const BATCH_SECONDS = 0.02;
const MAX_BATCH = 256;
const PROGRESS_MS = 200;

/** A verified safe prime. Its seed is null at sizes too small to be seeded. */
export interface Find {
  prime: bigint;
  bits: number;
  seed: string | null;
}

export interface MiningOptions extends SearchOptions {
  /** Called for each prime, in the seed's own order. If it throws, the search fails with that error. */
  onFind(find: Find): void;
  /** Called a few times a second. */
  onProgress?(progress: Progress): void;
}

export interface Outcome {
  /** "exhausted" means that this size has no more such primes. */
  ending: "complete" | "stopped" | "exhausted";
  progress: Progress;
}

export interface Mining {
  /** Settles after the last `onFind`, with the workers ended. */
  done: Promise<Outcome>;
  /** Finishes the few candidates under test, so that no find is lost, and ends. */
  stop(): void;
  /** Ends at once. Verified finds are still delivered, though an earlier one may be missing. */
  abort(): void;
}

const now = (): number => performance.now() / 1000;

class Search implements Mining {
  readonly done: Promise<Outcome>;
  private readonly crew: Crew;
  private readonly meter: Meter;
  private found = 0;
  private stopping = false;
  private testing = false;
  private finish = (): void => {};
  /** Batches that were answered before an earlier one, by number. */
  private readonly early = new Map<number, bigint[]>();

  constructor(
    spawn: Spawn,
    private readonly settings: Settings,
    private readonly listeners: MiningOptions,
  ) {
    const { bits, count, threads } = settings;
    this.meter = new Meter(now(), testSeconds(bits));
    const work = count * planFor(bits, count).secondsPerPrime;
    this.crew = hireCrew(spawn, Math.min(threads, Math.ceil(work / MIN_THREAD_SECONDS)));
    this.done = this.supervise();
  }

  stop(): void {
    this.stopping = true;
    if (!this.testing) this.finish();
  }

  abort(): void {
    this.stopping = true;
    this.finish();
  }

  private async supervise(): Promise<Outcome> {
    const ticker = setInterval(() => this.listeners.onProgress?.(this.meter.read(now())), PROGRESS_MS);
    try {
      await Promise.race([new Promise<void>((resolve) => (this.finish = resolve)), this.searchWindows()]);
    } finally {
      clearInterval(ticker);
      this.crew.close();
      for (const [, primes] of [...this.early].sort(([a], [b]) => a - b)) this.deliver(primes);
    }
    const ending = this.found === this.settings.count ? "complete" : this.stopping ? "stopped" : "exhausted";
    return { ending, progress: this.meter.read(now()) };
  }

  private async searchWindows(): Promise<void> {
    const { bits, count, seed } = this.settings;
    const nextWindow = spaceOf(seed, bits);
    while (this.found < count && !this.stopping) {
      // An open-ended search is expected to last about as long again as it has so far.
      const plan = planFor(bits, count === Infinity ? this.found + 1 : count - this.found);
      const window = nextWindow(plan.length);
      if (!window) return;
      const struck = await this.sieveWindow(window, plan);
      this.testing = true;
      await this.testWindow(window, struck, plan);
      this.testing = false;
    }
  }

  /** Shares out the sieving primes, not the window: reducing by each prime is the cost, and this way it is paid once. */
  private async sieveWindow(window: Progression, plan: Plan): Promise<Struck> {
    const { workers } = this.crew;
    this.meter.startSieving(plan);
    const even = plan.sieveSeconds / workers.length / SLICES_A_THREAD;
    const slices = Math.ceil(plan.sieveSeconds / Math.min(Math.max(even, MIN_SLICE_SECONDS), MAX_SLICE_SECONDS));
    const edge = (slice: number): number => Math.round((plan.depth * slice) / slices);
    const struck = noneStruck(window.length);
    let taken = 0;
    const work = async (run: Run, index: number): Promise<void> => {
      if (index === 0 && plan.sieveSeconds > 1) {
        this.meter.expectRate(workers.length / (await measureSlowness(run)) / testSeconds(this.settings.bits));
      }
      while (taken < slices) {
        const slice = taken++;
        mergeStruck(struck, await run({ name: "sieve", window, from: edge(slice), to: edge(slice + 1) }));
        this.meter.addSieved(1 / slices);
      }
    };
    await Promise.all(workers.map(work));
    return struck;
  }

  /** Batches go out in order and their finds are delivered in that order, so the thread count changes nothing. */
  private async testWindow({ start, length }: Progression, struck: Struck, plan: Plan): Promise<void> {
    const { bits, count } = this.settings;
    const size = LANES * Math.ceil(Math.min(MAX_BATCH, BATCH_SECONDS / testSeconds(bits), plan.testsPerPrime) / LANES);
    const candidates = survivors(struck, length);
    let sent = 0;
    let delivered = 0;
    const work = async (run: Run): Promise<void> => {
      while (!this.stopping && this.stillWanted() > 0) {
        const indices = take(candidates, size);
        if (indices.length === 0) return;
        const batch = sent++;
        const { tested, primes } = await run({ name: "test", start, indices, wanted: count - this.found });
        this.meter.addTested(tested, now());
        this.early.set(batch, primes);
        for (let ready; (ready = this.early.get(delivered));) {
          this.early.delete(delivered++);
          this.deliver(ready);
        }
        if (this.found === count) this.finish();
      }
    };
    // With a second batch waiting, a worker never idles for the next. Long batches gain nothing, and would slow a stop.
    const { workers } = this.crew;
    const queues = size * testSeconds(bits) < 2 * BATCH_SECONDS ? [...workers, ...workers] : workers;
    this.meter.startTesting(now());
    await Promise.all(queues.map(work));
  }

  private stillWanted(): number {
    return this.settings.count - this.found - [...this.early.values()].flat().length;
  }

  private deliver(primes: bigint[]): void {
    const { bits, count, seed } = this.settings;
    for (const prime of primes.slice(0, count - this.found)) {
      this.found++;
      this.meter.addFind();
      this.listeners.onFind({ prime, bits, seed: bits >= MIN_SEEDED_BITS ? seed : null });
    }
  }
}

function take<T>(source: Iterator<T>, count: number): T[] {
  const items: T[] = [];
  for (let next; items.length < count && !(next = source.next()).done;) items.push(next.value);
  return items;
}

/** Throws a RangeError for bad options. Every later failure rejects `done`. */
export function search(spawn: Spawn, options: MiningOptions): Mining {
  return new Search(spawn, resolveOptions(options), options);
}
