// What this browser keeps, in IndexedDB. Its transactions keep tabs right, and unlike Web Locks it needs no secure context.

export interface Find {
  prime: bigint;
  seed: string | null;
}

interface Records {
  /** The keyring's text: the same as the CLI's file. */
  keyring: string;
  /** The ids of the keys that are known to be in a file too. */
  backedUp: string[];
  /** Mined primes that are not claimed yet. */
  finds: Find[];
}

export type RecordName = keyof Records;

const DATABASE = "germain";
const STORE = "records";

function open(): Promise<IDBDatabase> {
  return new Promise<IDBDatabase>((resolve, reject) => {
    const request = indexedDB.open(DATABASE, 1);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  }).catch((cause: unknown) => {
    throw new Error(
      "This browser does not let the site store data, so it could not keep a key. Allow site data, then try again.",
      { cause },
    );
  });
}

/** Reads a record and, given `change`, replaces it in the same transaction. Resolves once that is on disk. */
async function transact<Name extends RecordName>(
  name: Name,
  change?: (old: Records[Name] | null) => Records[Name],
): Promise<Records[Name] | null> {
  const database = await open();
  const transaction = database.transaction(STORE, change ? "readwrite" : "readonly", { durability: "strict" });
  const store = transaction.objectStore(STORE);
  const request = store.get(name) as IDBRequest<Records[Name] | undefined>;
  // This waits for the transaction.
  database.close();
  return new Promise((resolve, reject) => {
    request.onsuccess = () => {
      try {
        if (change) store.put(change(request.result ?? null), name);
      } catch (error) {
        reject(error);
        transaction.abort();
      }
    };
    transaction.oncomplete = () => resolve(request.result ?? null);
    transaction.onabort = () =>
      reject(
        new Error(
          `This browser could not save the site’s data: ${transaction.error?.message || "its storage may be full."}`,
        ),
      );
  });
}

export function readRecord<Name extends RecordName>(name: Name): Promise<Records[Name] | null> {
  return transact(name);
}

export async function updateRecord<Name extends RecordName>(
  name: Name,
  change: (old: Records[Name] | null) => Records[Name],
): Promise<void> {
  await transact(name, change);
  const channel = new BroadcastChannel(DATABASE);
  channel.postMessage(name);
  channel.close();
}

/** Hears of every update, from this tab and from others. Returns the way to stop. */
export function onRecordChange(listener: () => void): () => void {
  const channel = new BroadcastChannel(DATABASE);
  channel.onmessage = listener;
  return () => channel.close();
}
