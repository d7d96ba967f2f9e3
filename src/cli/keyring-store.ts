// The keyring as a file.
import { mkdir, readFile, realpath, stat } from "node:fs/promises";
import { homedir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createKeyring, type Keyring, type KeyringStore } from "../client/keyring.ts";
import { decode } from "../formats/decode.ts";
import { causeOf, codeOf, followLinks, replaceFile } from "./files.ts";

/** A holder refreshes its lock, so one this old was left by a process that died. */
const STALE_LOCK_MS = 10_000;
const LOCK_WAIT_MS = 60_000;

export function keyringPath(): string {
  const { env } = process;
  const settings = env.XDG_CONFIG_HOME || env.APPDATA || path.join(homedir(), ".config");
  return path.resolve(env.GERMAIN_KEYRING || path.join(settings, "germain", "keyring.json"));
}

async function readText(file: string): Promise<string | null> {
  try {
    // An empty file, as from mktemp, is a new keyring.
    return decode(await readFile(file)) || null;
  } catch (error) {
    if (codeOf(error) === "ENOENT") return null;
    throw error;
  }
}

async function acquire(file: string): Promise<() => Promise<void>> {
  const { default: lockfile } = await import("proper-lockfile");
  for (const deadline = Date.now() + LOCK_WAIT_MS; ; await sleep(5 + 45 * Math.random())) {
    try {
      // Losing the lock is no cause to crash: a write checks for itself that it overwrites nothing.
      return await lockfile.lock(file, { realpath: false, stale: STALE_LOCK_MS, onCompromised: () => undefined });
    } catch (error) {
      if (codeOf(error) !== "ELOCKED") throw error;
      if (Date.now() > deadline) throw new Error("another process keeps it locked");
    }
  }
}

class Overtaken extends Error {}

/** @returns false if another process wrote first, as it can when this one is suspended for longer than its lock lasts */
async function tryUpdate(file: string, change: (text: string | null) => string): Promise<boolean> {
  const release = await acquire(file);
  try {
    const before = await readText(file);
    const beforeCommit = async (): Promise<void> => {
      if ((await readText(file)) !== before) throw new Overtaken();
    };
    await replaceFile(file, change(before), {
      mode: 0o600,
      owner: before === null ? undefined : await stat(file),
      beforeCommit,
    });
    return true;
  } catch (error) {
    if (error instanceof Overtaken) return false;
    throw error;
  } finally {
    await release().catch(() => undefined);
  }
}

function fileStore(file: string): KeyringStore {
  return {
    read: () => readText(file),
    async update(change) {
      const target = await followLinks(file);
      await mkdir(path.dirname(target), { recursive: true, mode: 0o700 });
      const real = path.join(await realpath(path.dirname(target)), path.basename(target));
      while (!(await tryUpdate(real, change)));
    },
  };
}

export class KeyringError extends Error {}

/** The keyring in a file, with errors that name the file. */
export function openKeyring(file: string = keyringPath()): Keyring {
  const keyring = createKeyring(fileStore(file));
  const named = <T>(result: Promise<T>): Promise<T> =>
    result.catch((error: unknown) => {
      throw new KeyringError(`Cannot use the keyring ${file}: ${causeOf(error).replace(/\.?$/, ".")}`);
    });
  return {
    read: () => named(keyring.read()),
    export: () => named(keyring.export()),
    import: (text) => named(keyring.import(text)),
    forget: (prime) => named(keyring.forget(prime)),
    edit: (change) => named(keyring.edit(change)),
  };
}
