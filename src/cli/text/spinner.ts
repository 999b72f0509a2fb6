import { writeSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { oneLine } from "./printable.js";
import { CLEAR_LINE, LINE, type SpinnerData } from "./spinner-line.js";

const LAST_LINE_MS = 200;

export interface Spinner {
  say(message: string): void;
  stop(): void;
}

/** Shows a line of progress on standard error once work is slow. A thread draws it, as the work may never yield. */
export function startSpinner(title: string): Spinner {
  const state = new Int32Array(new SharedArrayBuffer(4));
  const workerData: SpinnerData = { state, title: oneLine(title), width: process.stderr.columns || 80 };
  const worker = new Worker(new URL("spinner.js", import.meta.url), { workerData });
  // The work matters, and its spinner does not.
  worker.on("error", () => {}).unref();
  return {
    say: (message) => worker.postMessage(oneLine(message)),
    stop() {
      const was = Atomics.exchange(state, 0, LINE.stopped);
      // The thread says when it has finished a line that it had begun.
      if (was === LINE.drawing) Atomics.wait(state, 0, LINE.stopped, LAST_LINE_MS);
      if (was !== LINE.blank) writeSync(2, CLEAR_LINE);
      void worker.terminate();
    },
  };
}
