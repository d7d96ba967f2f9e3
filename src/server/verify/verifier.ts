import { availableParallelism } from "node:os";
import { createVerifyQueue, type VerifyQueue } from "./queue.ts";

const LARGEST_SMALL_BITS = 4096;

export interface Verifier {
  queueFor(bits: number): VerifyQueue;
  certificates: VerifyQueue;
  close(): Promise<void>;
}

/** Queues have threads of their own, so that a check of many seconds never stands before one of milliseconds. */
export function createVerifier(): Verifier {
  const share = (part: number, most: number): number =>
    Math.max(1, Math.min(most, Math.floor(availableParallelism() * part)));
  const small = createVerifyQueue({
    threads: share(1 / 2, 4),
    capacity: 256,
    clientCapacity: 32,
    retryAfter: 1,
    background: false,
  });
  const slow = { threads: share(1 / 4, 2), capacity: 16, retryAfter: 5, background: true };
  const large = createVerifyQueue({ ...slow, clientCapacity: 4 });
  const certificates = createVerifyQueue({ ...slow, clientCapacity: 2 });
  return {
    certificates,
    queueFor: (bits) => (bits <= LARGEST_SMALL_BITS ? small : large),
    close: async () => void (await Promise.all([small.close(), large.close(), certificates.close()])),
  };
}
