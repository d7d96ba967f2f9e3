// Claims primes one by one, for `submit` and `mine --submit`.
import { failureKindOf } from "../../client/failure-kind.ts";
import type { ClaimOptions, Client, Owner, Recovery } from "../../client/index.ts";
import { idOfKey } from "../../client/owner-key.ts";
import { bitLength } from "../../math/integers/bits.ts";
import { trialDivideSafePrime } from "../../math/primality/safe-prime.ts";
import { GermainError, type Ident } from "../../protocol/errors.ts";
import { fingerprint } from "../../protocol/fingerprint.ts";
import { messageOf } from "../failure.ts";
import { KeyringError } from "../keyring/store.ts";
import { remark } from "../output/print.ts";
import { connectAsOwner, type RegistryOptions } from "./connect.ts";
import { type RetryOptions, withRetries } from "./retry.ts";

/** `owned`: this keyring had it already. `refused` is the registry's last word. After `failed`, trying again may work. */
export type Outcome = { prime: bigint } & (
  { status: "claimed" | "owned"; url: string } | { status: "refused" | "failed"; ident: Ident | null; reason: string }
);

type Claim = { prime: bigint } & ClaimOptions;

export interface Submitter {
  readonly client: Client;
  /** The outcomes of those primes that are registered already. It spends none of the rate limit for claims. */
  settled(primes: readonly bigint[]): Promise<Map<bigint, Outcome>>;
  /** Never throws. The request is in the keyring before it is sent. */
  submit(claim: Claim): Promise<Outcome>;
}

/** Repeating a claim is safe: it has the same idempotency key. */
const FOUR_TRIES: RetryOptions = { repeats: 3 };

function refusal(prime: bigint, ident: Ident | null, reason: string): Outcome {
  return { prime, status: "refused", ident, reason };
}

export function describeOutcome(outcome: Outcome): string {
  const detail = "url" in outcome ? outcome.url : outcome.reason;
  const status = outcome.status === "owned" ? "already yours" : outcome.status;
  return `${status}, ${bitLength(outcome.prime)} bits: ${detail}`;
}

/** Repeats the requests whose answers never arrived. */
export async function recoverPending(owner: Owner): Promise<Recovery[]> {
  // By idempotency key, since a request that failed in one round is tried again in the next.
  const finished = new Map<string, Recovery>();
  await withRetries(async () => {
    let delay: unknown;
    for (const recovery of await owner.recover()) {
      if ("error" in recovery && failureKindOf(recovery.error) === "delayed") delay ??= recovery.error;
      else finished.set(recovery.request.idempotency_key, recovery);
    }
    if (delay) throw delay;
  });
  return [...finished.values()];
}

export function describeRecovery(recovery: Recovery): string {
  const subject = `The interrupted ${recovery.request.operation === "add" ? "claim" : "rekey"} of ${fingerprint(recovery.request.prime)}`;
  return "key" in recovery
    ? `${subject} is finished, and its key is saved.`
    : `${subject} failed: ${messageOf(recovery.error)}`;
}

/** Throws at once if the registry or the keyring cannot be used, and finishes interrupted claims. */
export async function openSubmitter(options: RegistryOptions, retry = FOUR_TRIES): Promise<Submitter> {
  const { client, keyring, owner } = await connectAsOwner(options);
  await withRetries(() => client.requirements());
  // An edit that changes nothing proves that keys can be saved.
  const interrupted = await keyring.edit(({ pending }) => pending.length > 0, { tail: true });
  if (interrupted) for (const recovery of await recoverPending(owner)) remark(describeRecovery(recovery));
  const pageOf = (prime: bigint): string => `${client.server}/p/${fingerprint(prime)}`;

  async function settled(primes: readonly bigint[]): Promise<Map<bigint, Outcome>> {
    const ids = await withRetries(() => client.keyIds(primes), retry);
    if (ids.size === 0) return new Map();
    const { keys, pending } = await keyring.read();
    const held = new Set(keys.filter(({ prime }) => ids.has(prime)).map(idOfKey));
    const awaited = new Set(pending.map(({ prime }) => prime));
    const outcomes = new Map<bigint, Outcome>();
    for (const [prime, id] of ids) {
      const url = pageOf(prime);
      if (held.has(id)) outcomes.set(prime, { prime, status: "owned", url });
      else if (!awaited.has(prime))
        outcomes.set(prime, refusal(prime, "registered", `Someone else has registered it: ${url}`));
    }
    return outcomes;
  }

  async function submit({ prime, seed, note }: Claim): Promise<Outcome> {
    const trialVerdict = trialDivideSafePrime(prime);
    if (!trialVerdict.safe) return refusal(prime, "notprime", `Not a safe prime. ${trialVerdict.reason}`);
    try {
      await withRetries(() => owner.claim(prime, { seed, note }), retry);
      return { prime, status: "claimed", url: pageOf(prime) };
    } catch (error) {
      const ident = error instanceof GermainError ? error.ident : null;
      // The owner may be another process with this keyring, or an earlier run.
      const known = ident === "registered" ? (await settled([prime]).catch(() => undefined))?.get(prime) : undefined;
      if (known) return known;
      if (failureKindOf(error) === "refused") return refusal(prime, ident, messageOf(error));
      const kept = error instanceof KeyringError ? "" : ' The claim is saved: "germain keys recover" finishes it.';
      return { prime, status: "failed", ident, reason: messageOf(error) + kept };
    }
  }

  return { client, settled, submit };
}
