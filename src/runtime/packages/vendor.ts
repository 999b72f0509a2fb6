import { dirname, join, relative, sep } from "node:path";
import { fullNameOf } from "../../schemas/manifest.js";
import { hasDependenciesTable } from "../documents/read-manifest.js";
import type { MethodTree } from "../documents/sources.js";
import { buildLibrary } from "../library/build.js";
import { isInside, kindAt } from "../workspace/disk.js";
import { fileFailure } from "../workspace/failures.js";
import { diskFolder } from "../workspace/folder.js";
import { readTree } from "../workspace/tree.js";
import type { FileWrite, Workspace } from "../workspace/workspace.js";
import { digestOf, type Files, PackageCache } from "./cache.js";
import {
  bytesOf,
  COPIES_FOLDER,
  type CopyRecord,
  copiesIn,
  isNamed,
  RECORD_NAME,
  recordOf,
  sourceOf,
} from "./copies.js";
import { dependencyFinder } from "./find-dependency.js";
import { LOADER_NAME, loaderOf, packageEntry, packagesToLoad } from "./loader.js";
import { portableFiles } from "./portable.js";
import { dependencyOf, type Source, Sources } from "./vendor-sources.js";

export interface VendorOptions {
  /** The one package to copy. Without it: the manifest's dependencies, and the sources of earlier copies. */
  readonly from?: string | undefined;
  readonly inline?: boolean | undefined;
  readonly force?: boolean | undefined;
}

export interface Vendored {
  readonly source: Source;
  readonly path: string;
  readonly change: "added" | "updated" | "unchanged";
}

export const withSlashes = (path: string): string => path.replaceAll(sep, "/");

const treeAt = (root: string, workspace: Workspace): MethodTree =>
  readTree(diskFolder(root, workspace.resolve), dependencyFinder(workspace));

function gather(root: string, method: MethodTree, { from, inline }: VendorOptions, workspace: Workspace): Source[] {
  const sources = new Sources((tree) => tree.root === root || isInside(join(root, COPIES_FOLDER), tree.root ?? ""));
  if (from !== undefined) sources.add(treeAt(from, workspace));
  // Once [dependencies] is gone, a dependency that was not copied is lost.
  if (from === undefined || inline)
    for (const alias of method.manifest?.dependencies.keys() ?? []) sources.add(dependencyOf(method, alias));
  for (const { folder, manifest } of from === undefined ? copiesIn(diskFolder(root, workspace.resolve)) : []) {
    const source = sources.has(manifest) ? undefined : sourceOf(folder, workspace);
    if (source) sources.add(treeAt(source.key, workspace));
  }
  return sources.all;
}

function recordFor(root: string, source: Source, workspace: Workspace): CopyRecord {
  const cache = new PackageCache(workspace.home);
  const origin = isInside(cache.root, source.root)
    ? { address: withSlashes(dirname(relative(cache.root, source.root))) }
    : { path: withSlashes(relative(root, source.root)) };
  return { ...origin, source_digest: source.sourceDigest, digest: digestOf(source.files) };
}

/** The package's earlier copy, else a new folder with its name. */
function placeFor(root: string, { manifest }: Source, taken: ReadonlySet<string>, workspace: Workspace): string {
  const name = fullNameOf(manifest.identity);
  const earlier = copiesIn(diskFolder(root, workspace.resolve)).find((copy) => isNamed(copy.manifest.identity, name));
  if (earlier) return earlier.folder.key;
  const wanted = join(root, COPIES_FOLDER, manifest.identity.name);
  let path = wanted;
  for (let count = 2; taken.has(path) || kindAt(path); count++) path = `${wanted}_${count}`;
  return path;
}

function presentFiles(path: string, workspace: Workspace): Files {
  const files = new Map(kindAt(path) ? bytesOf(treeAt(path, workspace)) : []);
  files.delete(LOADER_NAME);
  return files;
}

function planCopy(source: Source, record: CopyRecord, path: string, force: boolean, workspace: Workspace) {
  const present = presentFiles(path, workspace);
  const earlier = recordOf(diskFolder(path, workspace.resolve));
  const digest = digestOf(present);
  if (present.size > 0 && ![record.digest, earlier?.digest].includes(digest) && !force) {
    throw fileFailure(
      "FileExistsError",
      path,
      earlier ? "has been edited since it was copied" : "is a copy that vendor did not make",
      `Nothing was written. Move what you want to keep to '${source.root}', then pass force to replace it.`,
    );
  }
  const change = present.size === 0 ? "added" : digest === record.digest ? "unchanged" : "updated";
  const contents = new Map<string, FileWrite["content"]>();
  if (change !== "unchanged") {
    for (const name of present.keys()) contents.set(name, null);
    for (const [name, bytes] of source.files) contents.set(name, bytes);
  }
  if (JSON.stringify(earlier) !== JSON.stringify(record))
    contents.set(RECORD_NAME, `${JSON.stringify(record, null, 2)}\n`);
  const writes = [...contents].map(([name, content]) => ({ path: join(path, name), content, replaces: true }));
  return { change, writes } as const;
}

/** Writes the method's loader and the entries that it calls, or takes it away once nothing needs it. */
function updateLoader(root: string, workspace: Workspace): string[] {
  const whole = treeAt(root, workspace);
  if (hasDependenciesTable(whole.manifest)) return [];
  const tree = { ...whole, bundles: whole.bundles.filter(({ name }) => name !== LOADER_NAME) };
  const library = buildLibrary({ tree, entry: undefined, libraries: [], inputsFile: () => undefined }, () => {});
  const packages = packagesToLoad(library).filter((one) => isInside(join(root, COPIES_FOLDER), one.root ?? ""));
  const [before, content] = [whole.read(LOADER_NAME), packages.length > 0 ? loaderOf(packages) : null];
  const loader = (before?.text ?? null) === content ? [] : [join(root, LOADER_NAME)];
  workspace.write([
    ...packages
      .filter(({ names }) => !names.has(LOADER_NAME))
      .map((one) => ({ path: join(one.root ?? "", LOADER_NAME), content: packageEntry(), replaces: true })),
    ...loader.map((path) => ({ path, content, replaces: before ?? false })),
  ]);
  return loader;
}

/** Copies packages, with those that they need, to where today's runtime looks. Gives the method's changed files too. */
export function vendorPackages(
  root: string,
  options: VendorOptions,
  workspace: Workspace,
): { copies: Vendored[]; changedFiles: string[] } {
  const method = treeAt(root, workspace);
  const copies: Vendored[] = [];
  const writes: FileWrite[] = [];
  for (const source of gather(root, method, options, workspace)) {
    const path = placeFor(root, source, new Set(copies.map((copy) => copy.path)), workspace);
    const plan = planCopy(source, recordFor(root, source, workspace), path, options.force ?? false, workspace);
    copies.push({ source, path, change: plan.change });
    writes.push(...plan.writes);
  }
  const mended = [...portableFiles(method, options.inline ?? false)].map(([name, { before, text }]) => ({
    path: join(root, name),
    content: text,
    replaces: before,
  }));
  workspace.write([...writes, ...mended]);
  return { copies, changedFiles: [...mended.map(({ path }) => path), ...updateLoader(root, workspace)] };
}
