import { appendFileSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Observer, PipeEvent } from "../dry-run/trace.js";

/** Appends each event to `events.jsonl` in a folder. Each line is one write, so that runs at once do not mix. */
export function eventLog(folder: string): Observer {
  const append = (event: string) => (fields: PipeEvent) => {
    mkdirSync(folder, { recursive: true });
    appendFileSync(
      join(folder, "events.jsonl"),
      `${JSON.stringify({ format: 1, event, time: new Date().toISOString(), ...fields })}\n`,
    );
  };
  return { before: append("before"), success: append("success"), failure: append("failure") };
}
