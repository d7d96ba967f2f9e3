import { setTimeout as sleep } from "node:timers/promises";
import { GermainError } from "../protocol/errors.ts";
import { remark } from "./print.ts";

/** A rate limit always lifts, but a registry whose database is gone stays busy. */
const MAX_BUSY_SECONDS = 600;
const MAX_WAIT_SECONDS = 3600;

export function asksToWait(error: unknown): error is GermainError {
  return error instanceof GermainError && (error.ident === "ratelimit" || error.ident === "busy");
}

/** Repeats a request for as long as the registry answers 429 or 503, waiting as it asks. */
export async function patiently<T>(
  request: () => Promise<T>,
  wait: (ms: number) => Promise<unknown> = sleep,
): Promise<T> {
  for (let busySeconds = 0; ;) {
    try {
      return await request();
    } catch (error) {
      if (!asksToWait(error)) throw error;
      const seconds = Math.max(1, Math.ceil(Number(error.retryAfter)) || 1);
      if (error.ident === "busy") busySeconds += seconds;
      if (busySeconds > MAX_BUSY_SECONDS || seconds > MAX_WAIT_SECONDS) throw error;
      remark(
        `${error.ident === "busy" ? "The registry is busy" : "The registry's rate limit is reached"}. Waiting ${seconds} s.`,
      );
      await wait(1000 * seconds);
    }
  }
}
