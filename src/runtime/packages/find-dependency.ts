import type { Lock } from "../../schemas/lock.js";
import { type Dependency, fullNameOf, LOCK_NAME } from "../../schemas/manifest.js";
import type { Manifest, MethodTree } from "../documents/sources.js";
import { isInside } from "../workspace/disk.js";
import type { Folder } from "../workspace/folder.js";
import { type DependencyFinder, readTree } from "../workspace/tree.js";
import type { Workspace } from "../workspace/workspace.js";
import { PackageCache } from "./cache.js";
import { type Copy, copiesSeenFrom, isNamed, isSameAddress, staleness } from "./copies.js";
import { readLock } from "./lock-file.js";
import { meets } from "./versions.js";

/** By address, the version to use, and the digest that it must have. */
export type Pins = ReadonlyMap<string, { readonly version: string; readonly digest: string }>;

/** Finds packages for one load of a method. It reads the disk, and never the network. */
export function dependencyFinder(workspace: Workspace, given?: Pins): DependencyFinder {
  const trees = new Map<string, MethodTree>();
  // The first package to ask is the method itself, whose lock holds for all below it.
  let method: Folder | undefined;
  let lock: Lock | undefined;
  const lockOfMethod = (): Lock => {
    const file = lock ? undefined : method?.read(LOCK_NAME);
    lock ??= (file && readLock(file, () => {})) ?? new Map();
    return lock;
  };

  const treeAt = (folder: Folder, copy?: Copy): MethodTree => {
    const known = trees.get(folder.key);
    if (known) return known;
    const read = readTree(folder, find);
    const stale = copy && staleness(copy, lockOfMethod, workspace);
    const tree = stale ? { ...read, diagnostics: [...read.diagnostics, stale] } : read;
    trees.set(folder.key, tree);
    return tree;
  };

  /** @quirk package-full-name: A copy in .mthds/methods/ is found only as address/name, in any case of letters. */
  const copyNamed = (name: string, from: Folder): MethodTree | undefined => {
    for (const copy of copiesSeenFrom(from, workspace))
      if (isNamed(copy.manifest.identity, name)) return treeAt(copy.folder, copy);
    return undefined;
  };

  const copiesAt = (address: string, from: Folder): string[] => {
    const identities = [...copiesSeenFrom(from, workspace)].map(({ manifest }) => manifest.identity);
    return [...new Set(identities.filter((one) => isSameAddress(one.address, address)).map(fullNameOf))];
  };

  const declared = ({ address, version: constraint, path }: Dependency, from: Folder): MethodTree | undefined => {
    const cache = new PackageCache(workspace.home);
    if (path !== undefined && !(from.root && isInside(cache.root, from.root))) {
      const folder = from.open(path);
      return folder && treeAt(folder);
    }
    const pin = (given ?? lockOfMethod()).get(address);
    const version = (pin ? [pin.version] : cache.versionsOf(address)).find((one) => meets(one, constraint));
    const folder = version === undefined ? undefined : cache.open(address, version);
    if (folder && pin && !trees.has(folder.key)) cache.verify(address, pin.version, pin.digest);
    if (folder) return treeAt(folder);
    const [only, another] = copiesAt(address, from);
    return copyNamed(only !== undefined && another === undefined ? only : address, from);
  };

  const locate = (packageName: string, from: Folder, manifest: Manifest | undefined): MethodTree | undefined => {
    method ??= from;
    const dependency = manifest?.dependencies.get(packageName);
    if (dependency) return declared(dependency, from);
    // @quirk dependency-by-address: The reference takes a package's full address where the standard has an alias.
    return packageName.includes("/") ? copyNamed(packageName.replace(/@.*/, ""), from) : undefined;
  };
  const find: DependencyFinder = Object.assign(locate, { copiesAt });
  return find;
}
