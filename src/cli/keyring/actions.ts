// What `keys list`, `export` and `import` do.
import { existsSync } from "node:fs";
import { rm } from "node:fs/promises";
import type { HeldKey, StoredKey } from "../../client/index.ts";
import { parseKeyring } from "../../client/keyring-file.ts";
import { MAX_KEYRING_BYTES } from "../../client/keyring-limits.ts";
import { idOfKey } from "../../client/owner-key.ts";
import { decode } from "../../formats/decode.ts";
import { bitLength } from "../../math/integers/bits.ts";
import { fingerprint } from "../../protocol/fingerprint.ts";
import { connectAsOwner, type RegistryOptions } from "../claiming/connect.ts";
import { withRetries } from "../claiming/retry.ts";
import { savedFinds } from "../claiming/saved-finds.ts";
import { causeOf, messageOf, UsageError } from "../failure.ts";
import { followLinks, nameOfInput, readLimited, replaceFile, temporaryCopies } from "../files.ts";
import { counted, print, printJson, printRaw, remark } from "../output/print.ts";
import { keyringPath, openKeyring } from "./store.ts";

interface Options extends RegistryOptions {
  check?: boolean;
  json?: boolean;
}

async function keysToList(options: Options, all: StoredKey[]): Promise<{ key: StoredKey; state?: HeldKey["state"] }[]> {
  if (!options.check) return all.filter((key) => !key.retired).map((key) => ({ key }));
  const { owner } = await connectAsOwner(options);
  const states = new Map((await withRetries(() => owner.keys())).map(({ key, state }) => [key.key, state]));
  return all.filter((key) => !key.retired || states.has(key.key)).map((key) => ({ key, state: states.get(key.key) }));
}

function remindToRecover(items: { server: string }[], noun: string): void {
  for (const server of new Set(items.map((item) => item.server))) {
    const count = items.filter((item) => item.server === server).length;
    remark(`${counted(count, noun)}: run "germain keys recover --server ${server}".`);
  }
}

export async function list(options: Options): Promise<void> {
  const { keys, pending } = await openKeyring().read();
  const listed = await keysToList(options, keys);
  for (const { key, state } of listed) {
    const { prime, seed, server } = key;
    const [name, bits] = [fingerprint(prime), bitLength(prime)];
    const columns = [name, `${String(bits).padStart(5)} bits`, seed === null ? "no seed" : "seeded ", server];
    if (options.json) printJson({ prime, fingerprint: name, bits, seed, server, key_id: idOfKey(key), state });
    else print(columns.concat(state ?? []).join("  "));
  }
  const hidden = keys.length - listed.length;
  const retired = hidden > 0 ? `, and ${counted(hidden, "retired key")} in case a registry is restored` : "";
  if (!options.json) remark(`${counted(listed.length, "key")} in ${keyringPath()}${retired}`);
  remindToRecover(pending, "interrupted request");
  remindToRecover(savedFinds(), "unclaimed find");
}

export async function exportKeys({ out }: { out?: string }): Promise<void> {
  const text = await openKeyring().export();
  if (out === undefined || out === "-") return printRaw(text);
  if (existsSync(out))
    throw new UsageError(
      `${out} exists, and may hold keys that this keyring lacks. Choose another name, or remove it first.`,
    );
  try {
    const target = await followLinks(out);
    await replaceFile(target, text, { mode: 0o600 });
    // An export that was killed has left its copy.
    for (const copy of (await temporaryCopies(target)).own) await rm(copy, { force: true });
  } catch (error) {
    throw new Error(`Cannot write ${out}: ${causeOf(error)}.`);
  }
  remark(`Wrote ${out}. Whoever has that file owns its primes.`);
}

export async function importKeys(file: string, { json }: Options): Promise<void> {
  const text = decode(await readLimited(file, MAX_KEYRING_BYTES));
  // Checked apart from the import, so that the message blames the right file.
  try {
    parseKeyring(text);
  } catch (error) {
    throw new UsageError(`${nameOfInput(file)}: ${messageOf(error)}`);
  }
  const { added, alreadyHeld } = await openKeyring().import(text);
  if (json) printJson({ added, already_held: alreadyHeld });
  else print(`Imported ${counted(added, "key")}${alreadyHeld > 0 ? `, and had ${alreadyHeld} already` : ""}.`);
}
