import type { ReactNode } from "react";
import type { PendingRequest } from "../../client/keyring-file.ts";
import { messageOf } from "../_lib/failure.ts";
import { abbreviate, plural } from "../_lib/text.ts";
import { useRecovery } from "../_owner/use-recovery.ts";
import { Notice } from "../_ui/states.tsx";

function describe({ operation, prime }: PendingRequest): string {
  return `The ${operation === "add" ? "claim" : "rekey"} of ${abbreviate(prime)}`;
}

/** Claims and rekeys whose answers were lost, and what came of asking again. */
export function Unanswered({ pending }: { pending: PendingRequest[] }): ReactNode {
  const { data: recoveries = [], isFetching, refetch } = useRecovery();
  const recovered = recoveries.filter((recovery) => "key" in recovery).length;
  const failures = recoveries.filter((recovery) => "error" in recovery);
  return (
    <>
      {recovered > 0 && (
        <Notice tone="good">Recovered {plural(recovered, "key")} from answers that had been lost.</Notice>
      )}
      {pending.length > 0 && (
        <Notice
          tone="warn"
          action={
            <button className="button small" disabled={isFetching} onClick={() => refetch()}>
              {isFetching ? "Asking…" : "Ask again"}
            </button>
          }
        >
          <strong className="font-semibold">No answer yet to {plural(pending.length, "request")}.</strong> The registry
          keeps an answer for at least a day, so ask again before then.
          <ul>
            {pending.map((request) => (
              <li key={request.idempotency_key}>{describe(request)}</li>
            ))}
          </ul>
        </Notice>
      )}
      {failures.map(({ request, error }) => (
        <Notice key={request.idempotency_key} tone="bad">
          {describe(request)} failed when it was repeated. {messageOf(error)}
        </Notice>
      ))}
    </>
  );
}
