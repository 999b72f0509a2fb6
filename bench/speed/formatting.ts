import { spawnSync } from "node:child_process";
import { builtCli } from "../support/server.js";
import { figure, sideBySide } from "./measure.js";
import { longMethod } from "./methods.js";
import { MOST_TIMES, row } from "./table.js";

function formatOf(pipes: number): () => void {
  const input = longMethod(pipes, false);
  return () => {
    const { status, stderr } = spawnSync(process.execPath, [builtCli(), "fmt", "-"], {
      input,
      stdio: ["pipe", "ignore", "pipe"],
    });
    if (status !== 0) throw new Error(`fmt ended with ${status}: ${String(stderr).slice(0, 300)}`);
  };
}

/** A process's start is taken off both times, as it would hide their growth. */
export async function formatting(): Promise<void> {
  const { start, small, large } = await sideBySide(5, {
    start: formatOf(1),
    small: formatOf(1000),
    large: formatOf(10_000),
  });
  const ratio = (large - start) / (small - start);
  const result = `${figure(large - start)} ms: ${figure(ratio)} times the time`;
  row("`fmt`, 10,000 pipes against 1,000", result, `at most ${MOST_TIMES} times`, ratio <= MOST_TIMES);
}
