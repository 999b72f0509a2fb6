import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  linkSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { Failure } from "../diagnostics/failure.js";
import { kindAt, readBytesAt, readTextAt } from "./disk.js";
import { fileChanged, fileFailure, onDisk } from "./failures.js";
import { withFoldersLocked } from "./folder-lock.js";
import { withSignalsHeld } from "./signals.js";
import type { FileWrite } from "./workspace.js";

const WRITE_BITS = 0o222;

/** A rename asks nothing of the file that it replaces, and the system would let root write to any. */
function checkWritable(path: string, mode: number): void {
  if ((mode & WRITE_BITS) === 0) {
    throw new Failure({
      errorType: "FileSystemError",
      domain: "config",
      message: `'${path}' is read-only.`,
      hint: "No file was changed. If it is meant to change, make it writable first.",
      details: { path },
    });
  }
  accessSync(path, constants.W_OK);
}

function checkReplaceable({ path, replaces }: FileWrite): void {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats && !stats.isFile())
    throw fileFailure("ArgumentError", path, "is not a regular file", "Name a file to write.");
  if (stats && replaces === false) {
    throw fileFailure(
      "FileExistsError",
      path,
      "exists already",
      "Pass overwrite to replace it, or choose another path.",
    );
  }
  if (typeof replaces === "object" && (!stats || readTextAt(path).text !== replaces.text)) {
    throw fileChanged(path);
  }
  if (stats) checkWritable(path, stats.mode);
}

function stage(path: string, content: string | Uint8Array, staged: string): void {
  const mode = statSync(path, { throwIfNoEntry: false })?.mode;
  const descriptor = openSync(staged, "wx");
  try {
    if (mode !== undefined) fchmodSync(descriptor, mode);
    writeFileSync(descriptor, content);
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function keep(path: string, kept: string): void {
  try {
    linkSync(path, kept);
  } catch {
    // Some file systems have no hard links.
    stage(path, readBytesAt(path), kept);
  }
}

function stageAndSwap(files: readonly FileWrite[], checkCancelled: () => void): void {
  const plans = files.map((file) => {
    // The leading dot keeps what a kill leaves behind out of the method's tree.
    const temporary = join(dirname(file.path), `.mthds-mcp-${crypto.randomUUID()}`);
    return { ...file, staged: `${temporary}.new`, kept: `${temporary}.old` };
  });
  const each = (step: (plan: (typeof plans)[number]) => void): void => {
    for (const plan of plans) onDisk(plan.path, "written", () => step(plan));
  };
  const swap = (): void => {
    const undos: (() => void)[] = [];
    each(checkReplaceable);
    try {
      each(({ path, content, staged, kept }) => {
        const existed = plans.length > 1 && kindAt(path) !== undefined;
        if (existed) keep(path, kept);
        if (content === null) rmSync(path);
        else renameSync(staged, path);
        undos.push(() => (existed ? renameSync(kept, path) : rmSync(path)));
      });
    } catch (error) {
      for (const undo of undos) undo();
      throw error;
    }
  };
  try {
    each(checkReplaceable);
    each(({ path, content, staged }) => {
      mkdirSync(dirname(path), { recursive: true });
      if (content !== null) stage(path, content, staged);
    });
    withFoldersLocked(
      files.map(({ path }) => dirname(path)),
      swap,
      checkCancelled,
    );
  } finally {
    for (const path of plans.flatMap(({ staged, kept }) => [staged, kept])) if (kindAt(path)) rmSync(path);
  }
}

/** Writes each file beside its place, then renames them all. If one fails, the others are put back. */
export function writeAll(files: readonly FileWrite[], checkCancelled = (): void => {}): void {
  checkCancelled();
  if (files.length > 0) withSignalsHeld(() => stageAndSwap(files, checkCancelled));
}
