// Part of the browser build of `germain/math`.

/** What `connect` uses of a Web Worker. */
type WorkerLike = Pick<Worker, "terminate"> & {
  postMessage(message: unknown): void;
  onmessage?: (event: MessageEvent) => void;
  onerror?: (event: ErrorEvent) => void;
};

/**
 * Starts a worker from its code, which works under any bundler. Where a Content-Security-Policy forbids that, it falls
 * back on the worker's file, which Vite and webpack carry along.
 */
export function startInlineWorker(code: string, fromFile: () => Worker): WorkerLike {
  const address = URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
  let worker: Worker;
  try {
    worker = new Worker(address, { type: "module" });
  } catch {
    URL.revokeObjectURL(address);
    return fromFile() as WorkerLike;
  }

  // A refusal can also come later, as an error event. Until the first answer, messages are kept to be sent again.
  let unanswered: unknown[] | undefined = [];
  const outer: WorkerLike = {
    postMessage(message) {
      unanswered?.push(message);
      worker.postMessage(message);
    },
    terminate() {
      unanswered = undefined;
      worker.terminate();
      URL.revokeObjectURL(address);
    },
  };

  function onmessage(event: MessageEvent): void {
    unanswered = undefined;
    outer.onmessage?.(event);
  }

  function onerror(event: ErrorEvent): void {
    // An error that the worker's own code threw has a message.
    if (!unanswered || event.message) return outer.onerror?.(event);
    const messages = unanswered;
    outer.terminate();
    try {
      worker = Object.assign(fromFile(), { onmessage, onerror });
    } catch {
      return outer.onerror?.(event);
    }
    for (const message of messages) worker.postMessage(message);
  }

  Object.assign(worker, { onmessage, onerror });
  return outer;
}
