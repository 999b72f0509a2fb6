import { readdirSync } from "node:fs";
import { join, posix } from "node:path";
import { argumentFailure, limitFailure } from "../diagnostics/failure.js";
import { LIMITS } from "../limits.js";
import type { SourceFile } from "../text/source.js";
import { withoutMark } from "./decode.js";
import { isInside, kindAt, readTextAt, realPath } from "./disk.js";
import { onDisk } from "./failures.js";

export type EntryKind = "file" | "folder" | "link" | "special";

/** A folder on the disk or in inline text. Names are relative, with forward slashes. */
export interface Folder {
  /** Absolute. Undefined for inline text. */
  readonly root: string | undefined;
  /** Tells one folder from another, however it was reached. */
  readonly key: string;
  /** What a subfolder holds; `""` is the folder itself. */
  list(name: string): ReadonlyMap<string, EntryKind>;
  /** Undefined where there is no such file, or where a link leads out of the folder. */
  read(name: string): SourceFile | undefined;
  /** Another folder, which may lie outside this one. */
  open(path: string): Folder | undefined;
}

/** `admit` gives the real path of a folder that may be opened, and throws for any other. */
export function diskFolder(root: string, admit: (path: string) => string): Folder {
  return {
    root,
    key: root,
    list(name) {
      const path = join(root, name);
      const entries = onDisk(path, "read", () => readdirSync(path, { withFileTypes: true }));
      return new Map(
        entries.map((entry) => [
          entry.name,
          entry.isFile() ? "file" : entry.isDirectory() ? "folder" : entry.isSymbolicLink() ? "link" : "special",
        ]),
      );
    },
    read(name) {
      const path = join(root, name);
      return kindAt(path) === "file" && isInside(root, realPath(path)) ? readTextAt(path, name) : undefined;
    },
    open(path) {
      const other = posix.isAbsolute(path) ? path : join(root, path);
      return kindAt(other) === "folder" ? diskFolder(admit(other), admit) : undefined;
    },
  };
}

export const isTreePath = (name: string): boolean =>
  Buffer.byteLength(name) <= 1024 &&
  !/[\\:\p{Cc}]/u.test(name) &&
  !name.split("/").some((part) => /^\.{0,2}$/.test(part) || Buffer.byteLength(part) > 255);

/** By folder, what it holds, for a flat list of paths. */
export function listingsOf(entries: Iterable<readonly [string, EntryKind]>): Map<string, Map<string, EntryKind>> {
  const listings = new Map<string, Map<string, EntryKind>>();
  for (const [name, kind] of entries) {
    let parent = "";
    for (const [index, segment] of name.split("/").entries()) {
      const path = index === 0 ? segment : `${parent}/${segment}`;
      listings.set(parent, (listings.get(parent) ?? new Map()).set(segment, path === name ? kind : "folder"));
      parent = path;
    }
  }
  return listings;
}

export function inlineFolder(files: ReadonlyMap<string, string>): Folder {
  for (const [name, text] of files) {
    if (!isTreePath(name))
      throw argumentFailure(
        `'${name.slice(0, 200)}' cannot name a file of a method.`,
        "Give a relative path with forward slashes and no '..', as funcs/text.py.",
      );
    if (Buffer.byteLength(text) > LIMITS.fileBytes) throw limitFailure(`'${name}'`, "4 MiB for one file");
  }
  const listings = listingsOf([...files.keys()].map((name) => [name, "file"]));
  const at = (prefix: string): Folder => {
    const full = (name: string): string => (prefix && name ? `${prefix}/${name}` : prefix || name);
    return {
      root: undefined,
      key: `inline:${prefix}`,
      list: (name) => listings.get(full(name)) ?? new Map(),
      read(name) {
        const text = files.get(full(name));
        return text === undefined ? undefined : { name, ...withoutMark(text) };
      },
      open(path) {
        const other = posix.join(prefix, path).replace(/\/$/, "");
        return listings.has(other) ? at(other) : undefined;
      },
    };
  };
  return at("");
}
