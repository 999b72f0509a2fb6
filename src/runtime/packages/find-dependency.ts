import { join } from "node:path";
import { MANIFEST_NAME } from "../../schemas/manifest.js";
import { readManifest } from "../documents/read-manifest.js";
import { diskFolder, type Folder } from "../workspace/folder.js";
import type { MethodTree } from "../workspace/sources.js";
import { type DependencyFinder, readTree } from "../workspace/tree.js";
import type { Workspace } from "../workspace/workspace.js";

const METHODS_FOLDER = ".mthds/methods";

/** The reference's own form: a full address, with or without `@tag`, among the folders of `.mthds/methods/`. */
function installedAt(packageName: string, holders: readonly Folder[]): Folder | undefined {
  const [address] = packageName.split("@", 1);
  for (const methods of holders.flatMap((holder) => holder.open(METHODS_FOLDER) ?? [])) {
    for (const [name, kind] of methods.list("")) {
      const folder = kind === "folder" ? methods.open(name) : undefined;
      const file = folder?.read(MANIFEST_NAME);
      const identity = file && readManifest(file, () => {})?.identity;
      if (identity && [identity.address, `${identity.address}/${identity.name}`].includes(address ?? "")) return folder;
    }
  }
  return undefined;
}

/** Finds packages for one load of a method. It reads the disk, and never the network. */
export function dependencyFinder(workspace: Workspace): DependencyFinder {
  const trees = new Map<string, MethodTree>();
  const find: DependencyFinder = (packageName, from, manifest) => {
    const path = manifest?.dependencies.get(packageName)?.path;
    const holders = [
      from,
      diskFolder(workspace.base, workspace.resolve),
      diskFolder(join(workspace.home), (inner) => inner),
    ];
    const folder = packageName.includes("/") ? installedAt(packageName, holders) : path ? from.open(path) : undefined;
    if (folder && !trees.has(folder.key)) trees.set(folder.key, readTree(folder, find));
    return folder && trees.get(folder.key);
  };
  return find;
}
