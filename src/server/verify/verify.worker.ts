import { setPriority } from "node:os";
import { workerData } from "node:worker_threads";
import { verifySafePrime } from "../../math/primality/safe-prime.ts";
import { checkChain } from "../../math/proof/check.ts";
import { serve } from "../../math/threads.ts";
import type { Work } from "./queue.ts";

// Only Linux gives a thread a priority of its own. Elsewhere this would slow the whole server.
if (process.platform === "linux" && (workerData as { background: boolean }).background) {
  try {
    setPriority(5);
  } catch {
    // It is lower than that already, or a sandbox forbids the change.
  }
}

serve((work: Work) =>
  "certificate" in work ? checkChain(work.certificate) : verifySafePrime(work.prime, { rounds: work.rounds }),
);
