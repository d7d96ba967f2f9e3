import { getSystemErrorMap } from "node:util";
import { escapeControls } from "./output/print.ts";
import { clearProgress } from "./output/progress.ts";

/** The command could not use what it was given: exit code 2. Every other failure is 1. */
export class UsageError extends Error {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}

/** Such as "permission denied", without the system call or a temporary file's name. */
export function causeOf(error: unknown): string {
  return getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? messageOf(error);
}

/** Prints one line, and returns the exit code. */
export function reportFailure(error: unknown): number {
  clearProgress();
  console.error(`germain: ${escapeControls(messageOf(error))}`);
  return error instanceof UsageError ? 2 : 1;
}
