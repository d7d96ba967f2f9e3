import { pino } from "pino";

/** JSON lines on stdout. Nothing from a request is logged but its route and a prime's fingerprint. */
export const log = pino(
  { base: null, timestamp: pino.stdTimeFunctions.isoTime, formatters: { level: (level) => ({ level }) } },
  process.stdout,
);

/** What is safe to log of an error. Database errors quote their queries' values in all but the last line. */
export function summarise(error: unknown): { type: string; message: string; stack?: string[] } {
  if (!(error instanceof Error)) return { type: typeof error, message: "" };
  const lastLine = error.message.trim().split("\n").at(-1) || ((error as NodeJS.ErrnoException).code ?? "");
  return {
    type: error.name,
    message: lastLine.replace(/[^\s]{64,}/g, "…").slice(0, 300),
    stack: error.stack?.match(/(?<=^ {4}at ).*/gm)?.slice(0, 8),
  };
}
