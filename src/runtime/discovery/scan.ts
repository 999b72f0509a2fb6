import { dirname, join, posix } from "node:path";
import { MANIFEST_NAME } from "../../schemas/manifest.js";
import { type CheckedMethod, checkMethod } from "../check-method.js";
import { Failure } from "../diagnostics/failure.js";
import { itemOf } from "../diagnostics/report.js";
import type { Deck } from "../models/deck.js";
import { PackageCache } from "../packages/cache.js";
import { dependencyFinder } from "../packages/find-dependency.js";
import { kindAt } from "../workspace/disk.js";
import { notFound } from "../workspace/failures.js";
import { diskFolder, type Folder } from "../workspace/folder.js";
import { isBundleName, listMembers } from "../workspace/membership.js";
import { readTree } from "../workspace/tree.js";
import type { Workspace } from "../workspace/workspace.js";

/** A method that was found. It is read each time that it is asked about. */
export interface Found {
  /** Its folder, or its bundle where several methods share a folder. */
  readonly path: string;
  readonly isCached: boolean;
  /** `method` is undefined where it could not even be loaded. */
  load(): { readonly method: CheckedMethod | undefined; readonly problem: string | undefined };
}

export interface Scope {
  readonly workspace: Workspace;
  readonly deck: Deck;
}

function found(
  folder: Folder,
  { workspace, deck }: Scope,
  isCached: boolean,
  keeps?: (name: string) => boolean,
  path = folder.key,
): Found {
  const load = (): ReturnType<Found["load"]> => {
    try {
      const whole = readTree(folder, dependencyFinder(workspace));
      const tree = keeps ? { ...whole, bundles: whole.bundles.filter(({ name }) => keeps(name)) } : whole;
      const method = checkMethod({ tree, entry: undefined, libraries: [], inputsFile: () => undefined }, { deck });
      return { method, problem: method.errors[0] && itemOf(method.errors[0]).message };
    } catch (error) {
      if (error instanceof Failure) return { method: undefined, problem: error.message };
      throw error;
    }
  };
  return { path, isCached, load };
}

/** Reads the method once. A plain listing does without, as holding every method costs it time and memory. */
export function remembered(one: Found): Found {
  let loaded: ReturnType<Found["load"]> | undefined;
  return { ...one, load: () => (loaded ??= one.load()) };
}

function hasMainPipe(folder: Folder, name: string): boolean {
  try {
    return /^[ \t]*main_pipe[ \t]*=/m.test(folder.read(name)?.text ?? "");
  } catch (error) {
    // It is then listed by itself, with the reason why it cannot be read.
    return error instanceof Failure;
  }
}

/** A package is one method. Elsewhere each bundle with a main pipe is one, with the other bundles in and under its folder. */
export function scanProject(given: string, scope: Scope): Found[] {
  const { workspace } = scope;
  const resolved = workspace.resolve(given);
  if (!kindAt(resolved)) throw notFound(given, workspace.base);
  const root = kindAt(resolved) === "folder" ? resolved : dirname(resolved);
  const top = diskFolder(root, workspace.resolve);
  const names = listMembers(top, { nestedPackages: true }, () => {});
  const packages = new Set(names.filter((name) => posix.basename(name) === MANIFEST_NAME).map(posix.dirname));
  const ownerOf = (name: string, owners: { has(folder: string): boolean }): string | undefined => {
    for (let folder = posix.dirname(name); ; folder = posix.dirname(folder)) {
      if (owners.has(folder)) return folder;
      if (folder === ".") return undefined;
    }
  };
  const loose = names.filter((name) => isBundleName(name) && ownerOf(name, packages) === undefined);
  const mains = new Set(loose.filter((name) => hasMainPipe(top, name)));
  const homes = new Map<string, string[]>();
  for (const name of mains) homes.set(posix.dirname(name), [...(homes.get(posix.dirname(name)) ?? []), name]);
  for (const name of loose) if (ownerOf(name, homes) === undefined) homes.set(posix.dirname(name), []);

  const open = (folder: string): Folder => diskFolder(join(root, folder), workspace.resolve);
  const methods = [...packages].map((folder) =>
    found(open(folder), scope, false, (name) => ownerOf(posix.join(folder, name), packages) === folder),
  );
  for (const [folder, own] of homes) {
    for (const main of own.length > 1 ? own : [undefined]) {
      const keeps = (name: string): boolean => {
        const whole = posix.join(folder, name);
        return (
          ownerOf(whole, packages) === undefined &&
          ownerOf(whole, homes) === folder &&
          (!main || whole === main || !mains.has(whole))
        );
      };
      methods.push(found(open(folder), scope, false, keeps, join(root, main ?? folder)));
    }
  }
  return methods.sort((a, b) => (a.path < b.path ? -1 : 1));
}

/** The latest cached version of each package. */
export function scanCache(scope: Scope): Found[] {
  const cache = new PackageCache(scope.workspace.home);
  return cache.addresses().flatMap((address) => {
    const folder = cache.open(address, cache.versionsOf(address).at(-1) ?? "");
    return folder ? [found(folder, scope, true)] : [];
  });
}
