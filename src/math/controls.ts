/** The options of every long call. */
export interface Controls<Progress> {
  /** Aborting it ends the call with the signal's reason. */
  signal?: AbortSignal;
  /** Called as the work goes on. If it throws, the call ends with that error. */
  onProgress?(progress: Progress): void;
  /** The most threads to use. The default is all cores. */
  threads?: number;
}

/** Settles as `work` does, or rejects with the signal's reason. Ending the work is left to the caller. */
export function unlessAborted<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const onAbort = (): void => reject(signal?.reason);
    if (signal?.aborted) onAbort();
    signal?.addEventListener("abort", onAbort, { once: true });
    work.finally(() => signal?.removeEventListener("abort", onAbort)).then(resolve, reject);
  });
}
