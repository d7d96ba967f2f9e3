/** A registry outlives the reader of its log, and a disk that fills under it. Lines that cannot be written are dropped. */
export function surviveLostOutput(): void {
  // Other commands end when their reader leaves.
  process.stdout.removeAllListeners("error");
  process.stdout.once("error", ({ code }: NodeJS.ErrnoException) =>
    console.error(`germain: Cannot write the log to stdout (${code}). Serving goes on without it.`),
  );
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);
}
