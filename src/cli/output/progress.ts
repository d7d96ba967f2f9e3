// Progress on stderr: one line that a terminal redraws, or a line now and then for a log.

/** A quick job shows nothing. */
const QUIET_START_MS = { terminal: 300, log: 2000 };
const LOG_INTERVAL_MS = 10_000;
const ERASE_LINE = "\r\x1b[K";

let isShown = false;

/** Whatever prints calls this first, so commands need not. */
export function clearProgress(): void {
  if (isShown) process.stderr.write(ERASE_LINE);
  isShown = false;
}

/** @returns a function to call as often as is convenient. An `urgent` text does not wait for its turn. */
export function startProgress(): (text: string, urgent?: boolean) => void {
  const { stderr } = process;
  // A terminal that has gone must not end a job that still has results to write.
  stderr.on("error", () => {});
  process.on("exit", clearProgress);
  const isTerminal = stderr.isTTY && process.env.TERM !== "dumb";
  let due = performance.now() + QUIET_START_MS[isTerminal ? "terminal" : "log"];
  return (text, urgent = false) => {
    if (!urgent && performance.now() < due) return;
    if (isTerminal) {
      // A line that wrapped could not be redrawn.
      stderr.write(ERASE_LINE + text.slice(0, (stderr.columns || 80) - 1));
      isShown = true;
    } else {
      stderr.write(`${text}\n`);
      due = performance.now() + LOG_INTERVAL_MS;
    }
  };
}

export function describeDuration(seconds: number): string {
  const rounded = (amount: number): number => (amount < 10 ? Number(amount.toPrecision(2)) : Math.round(amount));
  if (seconds < 100) return `${rounded(seconds)} s`;
  if (seconds < 6000) return `${rounded(seconds / 60)} min`;
  return seconds < 172_800 ? `${rounded(seconds / 3600)} h` : `${rounded(seconds / 86_400)} days`;
}
