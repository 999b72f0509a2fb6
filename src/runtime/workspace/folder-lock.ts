import { closeSync, lstatSync, openSync, rmSync } from "node:fs";
import { join } from "node:path";
import { onDisk } from "./failures.js";
import { pause } from "./pause.js";

/** A lock is held for a few renames, so one this old was left by a killed process. */
const STALE_MS = 5000;
const PAUSE_MS = 2;

function take(lock: string, checkCancelled: () => void): void {
  for (;;) {
    checkCancelled();
    try {
      closeSync(openSync(lock, "wx"));
      return;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
    const taken = lstatSync(lock, { throwIfNoEntry: false })?.mtimeMs;
    if (taken !== undefined && Math.abs(Date.now() - taken) > STALE_MS) rmSync(lock, { force: true });
    else pause(PAUSE_MS);
  }
}

/** Keeps other threads and copies of this program from writing in the folders between a check and the rename that rests on it. */
export function withFoldersLocked(folders: readonly string[], work: () => void, checkCancelled: () => void): void {
  const held: string[] = [];
  try {
    // One order for everyone, so that no two wait for each other.
    for (const folder of [...new Set(folders)].sort()) {
      const lock = join(folder, ".mthds-mcp-lock");
      onDisk(folder, "written", () => take(lock, checkCancelled));
      held.push(lock);
    }
    work();
  } finally {
    for (const lock of held) rmSync(lock, { force: true });
  }
}
