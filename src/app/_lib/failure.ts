import { isTRPCClientError } from "@trpc/client";
import { GermainError, type Ident } from "../../protocol/errors.ts";
import type { AppRouter } from "../../server/trpc/router.ts";

/** The registry's reason for a refusal. An error without one means that no answer came. */
export function identOf(error: unknown): Ident | undefined {
  if (error instanceof GermainError) return error.ident;
  return isTRPCClientError<AppRouter>(error) ? error.data?.ident : undefined;
}

export function messageOf(error: unknown): string {
  if (isTRPCClientError(error) && !identOf(error))
    return "The registry did not answer. Check your connection, and try again.";
  return error instanceof Error ? error.message : String(error);
}
