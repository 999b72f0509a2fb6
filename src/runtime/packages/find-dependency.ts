import { dirname } from "node:path";
import { type Dependency, LOCK_NAME, MANIFEST_NAME } from "../../schemas/manifest.js";
import { readManifest } from "../documents/read-manifest.js";
import type { MethodTree } from "../documents/sources.js";
import { isInside } from "../workspace/disk.js";
import { diskFolder, type Folder } from "../workspace/folder.js";
import { type DependencyFinder, readTree } from "../workspace/tree.js";
import type { Workspace } from "../workspace/workspace.js";
import { PackageCache } from "./cache.js";
import { readLock } from "./lock-file.js";
import { meets } from "./versions.js";

/** By address, the version to use, and the digest that it must have. */
export type Pins = ReadonlyMap<string, { readonly version: string; readonly digest: string }>;

const ignore = (): void => {};

/** The folders whose `.mthds/methods/` count: the method's own and those above it, the base, and the home. */
function holdersOf(from: Folder, { base, home, roots, resolve }: Workspace): Folder[] {
  const paths = [base];
  for (let path = from.root; path && dirname(path) !== path; path = dirname(path)) paths.unshift(dirname(path));
  const allowed = paths.toReversed().filter((path) => !roots || roots.some((root) => isInside(root, path)));
  return [from, ...allowed.map((path) => diskFolder(path, resolve)), diskFolder(home, (path) => path)];
}

/** The reference's own form: a full address, with or without `@tag`, among the folders of `.mthds/methods/`. */
function vendored(packageName: string, holders: readonly Folder[]): Folder | undefined {
  const [address = ""] = packageName.split("@", 1);
  for (const holder of holders) {
    const methods = holder.open(".mthds/methods");
    for (const [name, kind] of methods?.list("") ?? []) {
      const folder = kind === "folder" ? methods?.open(name) : undefined;
      const file = folder?.read(MANIFEST_NAME);
      const identity = file && readManifest(file, ignore)?.identity;
      if (identity && [identity.address, `${identity.address}/${identity.name}`].includes(address)) return folder;
    }
  }
  return undefined;
}

/** Finds packages for one load of a method. It reads the disk, and never the network. */
export function dependencyFinder(workspace: Workspace, given?: Pins): DependencyFinder {
  const trees = new Map<string, MethodTree>();
  let pins = given;

  const declared = ({ address, version: constraint, path }: Dependency, from: Folder): Folder | undefined => {
    const cache = new PackageCache(workspace.home);
    // The first package to ask is the method itself, whose lock holds for all below it.
    const lock = pins ? undefined : from.read(LOCK_NAME);
    pins ??= (lock && readLock(lock, ignore)) ?? new Map();
    if (path !== undefined && !(from.root && isInside(cache.root, from.root))) return from.open(path);
    const pin = pins.get(address);
    const version = (pin ? [pin.version] : cache.versionsOf(address)).find((one) => meets(one, constraint));
    const folder = version === undefined ? undefined : cache.open(address, version);
    if (folder && pin && !trees.has(folder.key)) cache.verify(address, pin.version, pin.digest);
    return folder ?? vendored(address, holdersOf(from, workspace));
  };

  const find: DependencyFinder = (packageName, from, manifest) => {
    const dependency = manifest?.dependencies.get(packageName);
    const folder = dependency
      ? declared(dependency, from)
      : packageName.includes("/")
        ? vendored(packageName, holdersOf(from, workspace))
        : undefined;
    if (folder && !trees.has(folder.key)) trees.set(folder.key, readTree(folder, find));
    return folder && trees.get(folder.key);
  };
  return find;
}
