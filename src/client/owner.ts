import { bytesToHex, randomBytes } from "@noble/hashes/utils.js";
import type { NoteChange } from "../protocol/answers.ts";
import { GermainError, type Ident } from "../protocol/errors.ts";
import type { ClaimOptions, Client } from "./client.ts";
import type { PendingRequest, StoredKey } from "./keyring-file.ts";
import { addMissing, type Keyring } from "./keyring.ts";
import { idOfKey } from "./owner-key.ts";

export interface OwnerOptions {
  /**
   * Also use keys that were issued at another address, as after a registry has moved. It is off by default because a
   * server that is shown a proof can pass it on, and take the prime at the registry that issued the key.
   */
  anyServer?: boolean;
}

export interface HeldKey {
  key: StoredKey;
  /** `replaced`: someone has rekeyed the prime since. `unregistered`: this registry does not have the prime. */
  state: "current" | "replaced" | "unregistered";
}

export type Recovery = { request: PendingRequest } & ({ key: StoredKey } | { error: unknown });

/** A client with a keyring. Each request that issues keys is saved before it is sent, so a lost answer loses nothing. */
export interface Owner {
  claim(prime: bigint, options?: ClaimOptions): Promise<StoredKey>;
  note(prime: bigint, note: string): Promise<NoteChange>;
  rekey(prime: bigint): Promise<StoredKey>;
  /** The keyring's keys for this registry, and how each stands there. */
  keys(): Promise<HeldKey[]>;
  /** Repeats every request to this registry whose answer never arrived. */
  recover(): Promise<Recovery[]>;
}

/** After these, the request may have taken effect, or still can. Any other refusal is the registry's last word. */
const UNDECIDED: readonly Ident[] = ["busy", "ratelimit", "internal", "totp", "notfound"];

function sameServer(first: string, second: string): boolean {
  const canonical = (server: string): string => server.replace(/\/\/(127\.0\.0\.1|\[::1\])(?=[:/]|$)/, "//localhost");
  return canonical(first) === canonical(second);
}

export function createOwner(client: Client, keyring: Keyring, { anyServer = false }: OwnerOptions = {}): Owner {
  const { server } = client;
  const usable = (item: { server: string }): boolean => anyServer || sameServer(item.server, server);
  // An idempotency key fetches the credentials, so it only ever goes back where it was first sent.
  const sentHere = (request: PendingRequest): boolean => sameServer(request.server, server);
  const newRequest = (prime: bigint): Pick<PendingRequest, "server" | "prime" | "idempotency_key"> => ({
    server,
    prime,
    idempotency_key: bytesToHex(randomBytes(24)),
  });

  /** Saves a request. If one like it is pending, that one's idempotency key is kept: its answer may be waiting. */
  function save(request: PendingRequest): Promise<PendingRequest> {
    return keyring.edit((contents) => {
      const earlier = contents.pending.find(
        (other) => sentHere(other) && other.prime === request.prime && other.operation === request.operation,
      );
      const saved = { ...request, idempotency_key: earlier?.idempotency_key ?? request.idempotency_key };
      contents.pending = [...contents.pending.filter((other) => other !== earlier), saved];
      return saved;
    });
  }

  async function send(request: PendingRequest): Promise<{ issued: StoredKey; replaced?: StoredKey }> {
    const idempotencyKey = request.idempotency_key;
    if (request.operation === "add") {
      const { prime, note, seed } = request;
      return { issued: { server, ...(await client.add(prime, { note, seed, idempotencyKey })), seed } };
    }
    const replaced = (await keyring.read()).keys.find(
      (key) => key.prime === request.prime && idOfKey(key) === request.key_id,
    );
    if (!replaced) throw new GermainError("key", "The key that this rekey was to replace is no longer in the keyring.");
    return { issued: { server, ...(await client.rekey(replaced, { idempotencyKey })), seed: replaced.seed }, replaced };
  }

  async function complete(request: PendingRequest): Promise<StoredKey> {
    const settle = (issued: StoredKey[], replaced?: StoredKey): Promise<void> =>
      keyring.edit((contents) => {
        contents.pending = contents.pending.filter((other) => other.idempotency_key !== request.idempotency_key);
        contents.keys = contents.keys.filter(({ key }) => key !== replaced?.key);
        addMissing(contents.keys, issued, "key");
      });
    try {
      const { issued, replaced } = await send(request);
      await settle([issued], replaced);
      return issued;
    } catch (error) {
      if (error instanceof GermainError && !UNDECIDED.includes(error.ident)) await settle([]);
      throw error;
    }
  }

  async function recover(wanted: (request: PendingRequest) => boolean): Promise<Recovery[]> {
    const recoveries: Recovery[] = [];
    for (const request of (await keyring.read()).pending.filter(sentHere).filter(wanted)) {
      recoveries.push(
        await complete(request).then(
          (key) => ({ request, key }),
          (error: unknown) => ({ request, error }),
        ),
      );
    }
    return recoveries;
  }

  async function currentKey(prime: bigint): Promise<StoredKey> {
    const { key_id } = await client.prime(prime);
    const held = (await keyring.read()).keys.filter((key) => key.prime === prime);
    const current = held.find((key) => idOfKey(key) === key_id);
    if (current && usable(current)) return current;
    if (current)
      throw new GermainError(
        "key",
        `This prime's key was issued by ${current.server}, so it is not sent to ${server}.`,
      );
    if (!held.some(usable))
      throw new GermainError("key", "This keyring has no key for that prime. Import the keyring that claimed it.");
    throw new GermainError(
      "key",
      "This prime has been rekeyed since, so the key held here no longer works. Import the keyring with the new key.",
    );
  }

  return {
    claim: async (prime, { note = null, seed = null } = {}) =>
      complete(await save({ ...newRequest(prime), operation: "add", note, seed })),

    async note(prime, note) {
      await recover((request) => request.prime === prime);
      return client.note(await currentKey(prime), note);
    },

    async rekey(prime) {
      await recover((request) => request.prime === prime);
      return complete(
        await save({ ...newRequest(prime), operation: "rekey", key_id: idOfKey(await currentKey(prime)) }),
      );
    },

    async keys() {
      const keys = (await keyring.read()).keys.filter(usable);
      const ids = await client.keyIds(keys.map(({ prime }) => prime));
      return keys.map((key) => {
        const id = ids.get(key.prime);
        return { key, state: id === undefined ? "unregistered" : id === idOfKey(key) ? "current" : "replaced" };
      });
    },

    recover: () => recover(() => true),
  };
}
