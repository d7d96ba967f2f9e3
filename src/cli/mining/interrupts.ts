import { constants } from "node:os";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** Under npx one Ctrl-C arrives twice: from the terminal, and passed on by npm. */
const ECHO_MS = 500;

/** Calls `first` at the first signal to end, and `again` if the user insists. Each gets the usual exit code. */
export function onInterrupt(first: (exitCode: number) => void, again = first): void {
  let firstAt: number | undefined;
  for (const signal of SIGNALS) {
    process.on(signal, () => {
      const exitCode = 128 + constants.signals[signal];
      if (firstAt === undefined) {
        firstAt = performance.now();
        first(exitCode);
      } else if (performance.now() - firstAt > ECHO_MS) again(exitCode);
    });
  }
}
