import { randomUUID } from "node:crypto";
import { createReadStream } from "node:fs";
import { open, readlink, rename, rm, stat, writeFile } from "node:fs/promises";
import path from "node:path";
import { getSystemErrorMap } from "node:util";
import { UsageError } from "./failure.ts";
import { messageOf } from "./print.ts";

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}

/** Such as "permission denied", without the system call or a temporary file's name. */
export function causeOf(error: unknown): string {
  return getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? messageOf(error);
}

/** Reads a file, or standard input for "-". It stops at the limit, since a pipe or a device may never end. */
export async function readLimited(file: string, limit: number): Promise<Buffer> {
  const name = file === "-" ? "standard input" : file;
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of (file === "-" ? process.stdin : createReadStream(file)) as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > limit) break;
    }
  } catch (error) {
    throw new UsageError(`Cannot read ${name}: ${causeOf(error)}.`);
  }
  if (size > limit) throw new UsageError(`Cannot read ${name}: it is larger than ${limit / 2 ** 20} MiB.`);
  return Buffer.concat(chunks);
}

/** Where a write to `file` ends up, whether or not that exists yet. */
export async function followLinks(file: string): Promise<string> {
  let target = path.resolve(file);
  for (let hops = 0; hops < 40; hops++) {
    const link = await readlink(target).catch(() => undefined);
    if (link === undefined) return target;
    target = path.resolve(path.dirname(target), link);
  }
  throw new Error("too many symbolic links");
}

interface ReplaceOptions {
  mode?: number;
  owner?: { uid: number; gid: number };
  /** Runs when the new contents are on disk. If it throws, the old ones stay. */
  beforeCommit?: () => Promise<void>;
}

/** After a crash or a power cut, the file holds all of its old contents or all of the new. */
export async function replaceFile(
  file: string,
  data: Uint8Array | string | AsyncIterable<string>,
  { mode, owner, beforeCommit }: ReplaceOptions,
): Promise<void> {
  const temporary = path.join(path.dirname(file), `.germain-${randomUUID()}.tmp`);
  try {
    const handle = await open(temporary, "wx", mode);
    try {
      // Only root may give a file away, and under sudo only root needs to.
      if (owner) await handle.chown(owner.uid, owner.gid).catch(() => undefined);
      if (mode !== undefined) await handle.chmod(mode);
      await writeFile(handle, data);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await beforeCommit?.();
    await rename(temporary, file);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
  // The rename lasts once its folder is on disk. Windows cannot open a folder.
  if (process.platform === "win32") return;
  const folder = await open(path.dirname(file));
  await folder.sync().finally(() => folder.close());
}

/** Writes a result, to standard output if the file is "-" or left out. A replaced file keeps its owner and mode. */
export async function writeOutput(file: string | undefined, data: Uint8Array): Promise<void> {
  if (file === undefined || file === "-") return void process.stdout.write(data);
  try {
    const old = await stat(file).catch(() => undefined);
    if (old && !old.isFile()) await writeFile(file, data);
    else await replaceFile(await followLinks(file), data, { mode: old && old.mode & 0o777, owner: old });
  } catch (error) {
    throw new Error(`Cannot write ${file}: ${causeOf(error)}.`);
  }
}
