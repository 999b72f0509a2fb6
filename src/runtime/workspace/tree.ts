import { MANIFEST_NAME } from "../../schemas/manifest.js";
import { foreignExtension } from "../diagnostics/catalogue/files.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { limitFailure } from "../diagnostics/failure.js";
import { readManifest } from "../documents/read-manifest.js";
import type { Manifest, MethodTree } from "../documents/sources.js";
import { LIMITS } from "../limits.js";
import type { SourceFile } from "../text/source.js";
import type { Folder } from "./folder.js";
import { isBundleName, listMembers } from "./membership.js";

export interface DependencyFinder {
  /** Finds the package that `packageName->…` names in the tree of `folder`. */
  (packageName: string, folder: Folder, manifest: Manifest | undefined): MethodTree | undefined;
  copiesAt?(address: string, folder: Folder): string[];
}

function treeOf(
  folder: Folder,
  parts: Pick<MethodTree, "manifest" | "names" | "bundles">,
  found: Diagnostic[],
  find: DependencyFinder,
): MethodTree {
  for (const file of parts.bundles) {
    if (!file.name.endsWith(".mthds")) found.push(foreignExtension.at({ file, path: [] }, { name: file.name }));
  }
  const files = new Map<string, SourceFile | undefined>();
  const dependencies = new Map<string, MethodTree | undefined>();
  return {
    ...parts,
    root: folder.root,
    diagnostics: found,
    read(name) {
      if (parts.names.has(name) && !files.has(name)) files.set(name, folder.read(name));
      return files.get(name);
    },
    copiesAt: (address) => find.copiesAt?.(address, folder) ?? [],
    dependency(packageName) {
      if (!dependencies.has(packageName)) dependencies.set(packageName, find(packageName, folder, parts.manifest));
      return dependencies.get(packageName);
    },
  };
}

export function readTree(folder: Folder, find: DependencyFinder): MethodTree {
  const found: Diagnostic[] = [];
  const report = (diagnostic: Diagnostic): void => void found.push(diagnostic);
  const manifestFile = folder.read(MANIFEST_NAME);
  const manifest = manifestFile && readManifest(manifestFile, report);
  const names = listMembers(folder, { exclude: manifest?.identity.exclude, nestedPackages: true }, report);
  // An old `.plx` kept beside its `.mthds` is no second bundle.
  const members = new Set(names);
  const bundleNames = names.filter(
    (name) => name.endsWith(".mthds") || (isBundleName(name) && !members.has(name.replace(/\w+$/, "mthds"))),
  );
  if (bundleNames.length > LIMITS.bundles) throw limitFailure("The method", `${LIMITS.bundles} bundles`);
  const bundles = bundleNames.flatMap((name) => folder.read(name) ?? []);
  return treeOf(folder, { manifest, names: members, bundles }, found, find);
}

/** A bundle named alone, with no manifest above it, sees nothing beside it. */
export function loneTree(folder: Folder, bundle: SourceFile, find: DependencyFinder): MethodTree {
  return treeOf(folder, { manifest: undefined, names: new Set([bundle.name]), bundles: [bundle] }, [], find);
}
