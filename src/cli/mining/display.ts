import type { Progress } from "../../miner/node.ts";
import { remark } from "../print.ts";

/** Seconds between progress lines where they cannot be redrawn, as in a log. */
const LOG_INTERVAL = 10;
const CLEAR_LINE = "\r\x1b[K";

export function describeDuration(seconds: number): string {
  const [amount, unit] =
    seconds < 100
      ? [seconds, "s"]
      : seconds < 6000
        ? [seconds / 60, "min"]
        : seconds < 172_800
          ? [seconds / 3600, "h"]
          : [seconds / 86_400, "days"];
  return `${amount < 10 ? Number(amount.toPrecision(2)) : Math.round(amount)} ${unit}`;
}

/** It fits 80 columns. */
export function describeProgress({ phase, sieved, tested, rate, secondsPerPrime, chance }: Progress): string {
  const expected = secondsPerPrime === null ? "" : `, expected ${describeDuration(secondsPerPrime)} a prime`;
  if (phase === "sieving") return `Sieving, ${Math.floor(100 * sieved)}%${expected}`;
  const pace = rate === null ? "" : `, ${rate < 10 ? rate.toFixed(1) : Math.round(rate)}/s`;
  // Never 100%: no amount of bad luck makes a find certain.
  return `${tested} candidates tested${pace}${expected}, chance by now ${Math.min(99, Math.floor(100 * chance))}%`;
}

export interface Display {
  show(progress: Progress): void;
  /** Call before anything else is printed. */
  clear(): void;
}

/** Progress on stderr: one line that is redrawn on a terminal, and a line now and then elsewhere. */
export function createDisplay(): Display {
  const { stderr } = process;
  // A terminal that has gone must not end a search that still has finds to write.
  stderr.on("error", () => {});
  if (stderr.isTTY && process.env.TERM !== "dumb") {
    return {
      // A line that wrapped could not be redrawn.
      show: (progress) =>
        void stderr.write(CLEAR_LINE + describeProgress(progress).slice(0, (stderr.columns || 80) - 1)),
      clear: () => void stderr.write(CLEAR_LINE),
    };
  }
  let logged: Progress | undefined;
  return {
    show(progress) {
      if (progress.secondsPerPrime === null) return;
      const firstTests = logged?.tested === 0 && progress.tested > 0;
      if (logged && !firstTests && progress.seconds - logged.seconds < LOG_INTERVAL) return;
      logged = progress;
      remark(describeProgress(progress));
    },
    clear() {},
  };
}
