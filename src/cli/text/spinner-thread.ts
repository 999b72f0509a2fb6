// The thread that draws the spinner: dist/spinner.js.
import { writeSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";
import { CLEAR_LINE, LINE, type SpinnerData } from "./spinner-line.js";

const QUIET_MS = 400;
const FRAME_MS = 120;
const FRAMES = "|/-\\";

const { state, title, width } = workerData as SpinnerData;
const startedAt = Date.now();
let [message, frame] = [title, 0];

function draw(): void {
  const expected = frame === 0 ? LINE.blank : LINE.drawn;
  if (Atomics.compareExchange(state, 0, expected, LINE.drawing) !== expected) return;
  const seconds = Math.floor((Date.now() - startedAt) / 1000);
  const line = `${FRAMES[frame++ % FRAMES.length]} ${message} (${seconds} s)`;
  writeSync(2, CLEAR_LINE + line.slice(0, width - 1));
  if (Atomics.compareExchange(state, 0, LINE.drawing, LINE.drawn) === LINE.drawing) setTimeout(draw, FRAME_MS);
  else {
    Atomics.store(state, 0, LINE.left);
    Atomics.notify(state, 0);
  }
}

parentPort?.on("message", (said: string) => {
  message = said;
});
setTimeout(draw, QUIET_MS);
