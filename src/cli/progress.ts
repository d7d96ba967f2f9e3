import { remark } from "./print.ts";

/** In milliseconds. A quick job shows nothing. */
const QUIET_START = { terminal: 300, log: 2000 };
const LOG_INTERVAL = 10_000;
const ERASE_LINE = "\r\x1b[K";

/** A count on standard error: one line that a terminal rewrites, or a line now and then for a log. */
export class Progress {
  private readonly isTerminal = Boolean(process.stderr.isTTY) && process.env.TERM !== "dumb";
  private due = performance.now() + QUIET_START[this.isTerminal ? "terminal" : "log"];
  private isShown = false;

  constructor(
    private readonly verb: string,
    private readonly total: number,
  ) {}

  show(done: number): void {
    if (done === this.total || performance.now() < this.due) return;
    const text = `${this.verb} ${done} of ${this.total}…`;
    if (this.isTerminal) {
      process.stderr.write(text);
      this.isShown = true;
    } else {
      remark(text);
      this.due = performance.now() + LOG_INTERVAL;
    }
  }

  /** Call this before anything else is printed. */
  clear(): void {
    if (this.isShown) process.stderr.write(ERASE_LINE);
    this.isShown = false;
  }
}
