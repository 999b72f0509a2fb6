import { dirname, join, resolve } from "node:path";
import { z } from "zod/v3";
import type { Lock } from "../../schemas/lock.js";
import { fullNameOf, MANIFEST_NAME, type PackageIdentity } from "../../schemas/manifest.js";
import { staleCopy } from "../diagnostics/catalogue/packages.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { Failure } from "../diagnostics/failure.js";
import { readManifest } from "../documents/read-manifest.js";
import type { Manifest, MethodTree } from "../documents/sources.js";
import { isInside, readBytesAt } from "../workspace/disk.js";
import { diskFolder, type Folder } from "../workspace/folder.js";
import { readTree } from "../workspace/tree.js";
import type { Workspace } from "../workspace/workspace.js";
import { digestOf, type Files } from "./cache.js";

export const COPIES_FOLDER = ".mthds/methods";
/** Its dot keeps it out of the package's tree. */
export const RECORD_NAME = ".vendored.json";

const recordSchema = z.object({
  /** The source's folder, from the method's. A copy out of the cache has `address`, its key in the lock, instead. */
  path: z.string().optional(),
  address: z.string().optional(),
  source_digest: z.string(),
  /** Of the copy as it was written, to tell whether it has been edited. */
  digest: z.string(),
});

/** Where `vendor` took a copy from. */
export type CopyRecord = z.infer<typeof recordSchema>;

/** A package in a `.mthds/methods/`. */
export interface Copy {
  readonly folder: Folder;
  readonly manifest: Manifest;
}

export const isSameAddress = (one: string, other: string): boolean => one.toLowerCase() === other.toLowerCase();

export const isNamed = (identity: PackageIdentity, name: string): boolean => isSameAddress(fullNameOf(identity), name);

export function copiesIn(holder: Folder): Copy[] {
  const methods = holder.open(COPIES_FOLDER);
  const names = [...(methods?.list("") ?? [])].filter(([, kind]) => kind === "folder").map(([name]) => name);
  return names.sort().flatMap((name) => {
    const folder = methods?.open(name);
    const file = folder?.read(MANIFEST_NAME);
    const manifest = file && readManifest(file, () => {});
    return folder && manifest ? [{ folder, manifest }] : [];
  });
}

/** The copies that a folder sees, nearest first: its own, those above it, the base's and the home's. */
export function* copiesSeenFrom(from: Folder, { base, home, roots, resolve: admit }: Workspace): Generator<Copy> {
  const paths = new Set<string>();
  for (let path = from.root; path && dirname(path) !== path; path = dirname(path)) paths.add(dirname(path));
  yield* copiesIn(from);
  for (const path of paths.add(base))
    if (!roots || roots.some((root) => isInside(root, path))) yield* copiesIn(diskFolder(path, admit));
  yield* copiesIn(diskFolder(home, (path) => path));
}

export function recordOf(copy: Folder): CopyRecord | undefined {
  try {
    return recordSchema.safeParse(JSON.parse(copy.read(RECORD_NAME)?.text ?? "null")).data;
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** The bytes of a tree that is on the disk. */
export function bytesOf({ root = "", names }: MethodTree): Files {
  return new Map([...names].map((name) => [name.normalize("NFC"), readBytesAt(join(root, name))]));
}

/** The folder that a copy was made from, unless it is gone or out of reach, as on another machine. */
export function sourceOf(copy: Folder, workspace: Workspace): Folder | undefined {
  const path = recordOf(copy)?.path;
  if (path === undefined || copy.root === undefined) return undefined;
  try {
    const source = diskFolder(workspace.resolve(resolve(copy.root, "../../..", path)), workspace.resolve);
    return source.read(MANIFEST_NAME) && source;
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

function digestAt(folder: Folder): string | undefined {
  try {
    return digestOf(bytesOf(readTree(folder, () => undefined)));
  } catch (error) {
    // The method runs on its copy, so a source that cannot be read must not stop it.
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

/** A warning if the copy's source folder, or the version that `lock` holds of it, is no longer what was copied. */
export function staleness(
  { folder, manifest }: Copy,
  lock: () => Lock | undefined,
  workspace: Workspace,
): Diagnostic | undefined {
  const record = recordOf(folder);
  if (!record) return undefined;
  const source = sourceOf(folder, workspace);
  const locked = record.address === undefined ? undefined : lock()?.get(record.address);
  const digest = source ? digestAt(source) : locked?.digest;
  if (digest === undefined || digest === record.source_digest) return undefined;
  return staleCopy.at(
    { file: manifest.file, path: [] },
    { name: fullNameOf(manifest.identity), source: source ? `'${record.path}'` : "its entry in methods.lock" },
  );
}
