import {
  closeSync,
  constants,
  fstatSync,
  lstatSync,
  openSync,
  readFileSync,
  readlinkSync,
  readSync,
  realpathSync,
  statSync,
} from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { limitFailure } from "../diagnostics/failure.js";
import { LIMITS } from "../limits.js";
import type { SourceFile } from "../text/source.js";
import { decode } from "./decode.js";
import { fileFailure, onDisk } from "./failures.js";

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Resolves links in a path that need not exist, a link to nothing included. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT" || dirname(path) === path) throw error;
    const parent = realPath(dirname(path));
    const own = join(parent, basename(path));
    return lstatSync(own, { throwIfNoEntry: false })?.isSymbolicLink()
      ? realPath(resolve(parent, readlinkSync(own)))
      : own;
  }
}

/** A device or a named pipe counts as a file here, and is refused when it is read. */
export function kindAt(path: string): "file" | "folder" | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats && (stats.isDirectory() ? "folder" : "file");
  } catch {
    return undefined;
  }
}

/** All of a regular file, or its first `most` bytes. `largest` refuses a bigger file. */
export function readBytesAt(
  path: string,
  { most, largest }: { most?: number | undefined; largest?: number } = {},
): Buffer {
  return onDisk(path, "read", () => {
    // Without O_NONBLOCK, opening a named pipe waits for a writer.
    const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    try {
      const stats = fstatSync(descriptor);
      if (!stats.isFile())
        throw fileFailure(
          "ArgumentError",
          path,
          "is not a regular file",
          "Name a file, not a folder, a device or a named pipe.",
        );
      if (largest !== undefined && stats.size > largest)
        throw limitFailure(`'${path}'`, `${largest / 2 ** 20} MiB for one file`);
      if (most === undefined) return readFileSync(descriptor);
      const start = Buffer.alloc(Math.min(most, stats.size));
      return start.subarray(0, readSync(descriptor, start));
    } finally {
      closeSync(descriptor);
    }
  });
}

export function readTextAt(path: string, name = basename(path)): SourceFile {
  return { name, path, ...decode(readBytesAt(path, { largest: LIMITS.fileBytes })) };
}
