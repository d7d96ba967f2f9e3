import { closeSync, fstatSync, fsyncSync, openSync, readSync, statSync, unlinkSync, writeFileSync } from "node:fs";
import { causeOf, codeOf, UsageError } from "../failure.ts";
import { printRaw } from "../output/print.ts";

/** Small primes come by the thousand, and are not worth a wait for the disk each. */
const SYNC_MS = 1000;

export interface Output {
  /** When it returns, the bytes outlive this process. */
  write(bytes: Uint8Array): void;
  close(): void;
}

export interface OutputOptions {
  out?: string;
  append?: boolean;
  force?: boolean;
}

/** Finds out now, and not after hours of mining, whether the file can be used. It leaves the file as it was. */
function checkFile(file: string, mayHoldData: boolean): void {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    if (!stats) {
      closeSync(openSync(file, "wx"));
      unlinkSync(file);
    } else if (stats.isFile() || stats.isDirectory()) closeSync(openSync(file, "a"));
    if (mayHoldData || !stats?.isFile() || stats.size === 0) return;
  } catch (error) {
    // A link to a file that is yet to be made.
    if (codeOf(error) === "EEXIST") return;
    throw new UsageError(`Cannot write ${file}: ${causeOf(error)}.`);
  }
  throw new UsageError(`${file} is not empty. Give --append to add to it, or --force to replace it.`);
}

/** Opens at the end, on a line of its own. */
function openToAppend(file: string): number {
  const size = statSync(file, { throwIfNoEntry: false })?.size ?? 0;
  const descriptor = openSync(file, size > 0 ? "a+" : "a");
  const last = Buffer.alloc(1);
  if (size > 0 && readSync(descriptor, last, 0, 1, size - 1) === 1 && last.toString() !== "\n")
    writeFileSync(descriptor, "\n");
  return descriptor;
}

/** A file is opened at the first find, so a search that finds nothing changes nothing. */
export function openOutput({ out, append = false, force = false }: OutputOptions): Output {
  if (out === undefined || out === "-") return { write: printRaw, close() {} };
  checkFile(out, append || force);

  let descriptor: number | undefined;
  let synced = -Infinity;
  const sync = (open: number): void => {
    if (fstatSync(open).isFile()) fsyncSync(open);
    synced = performance.now();
  };
  return {
    write(bytes) {
      try {
        // Whatever another program has written since the check is kept, unless the user said to replace it.
        descriptor ??= force ? openSync(out, "w") : openToAppend(out);
        writeFileSync(descriptor, bytes);
        if (performance.now() - synced > SYNC_MS) sync(descriptor);
      } catch (error) {
        throw new Error(`Cannot write ${out}: ${causeOf(error)}.`, { cause: error });
      }
    },
    close() {
      if (descriptor === undefined) return;
      sync(descriptor);
      closeSync(descriptor);
    },
  };
}
