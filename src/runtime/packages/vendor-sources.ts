import { fullNameOf } from "../../schemas/manifest.js";
import { isError } from "../diagnostics/diagnostic.js";
import { itemOf } from "../diagnostics/report.js";
import type { Manifest, MethodTree } from "../documents/sources.js";
import { digestOf } from "./cache.js";
import { bytesOf } from "./copies.js";
import { packageFailure } from "./failure.js";
import { LOADER_NAME } from "./loader.js";
import { packageReferences, portableFiles } from "./portable.js";

/** A package to copy. */
export interface Source {
  readonly root: string;
  readonly manifest: Manifest;
  readonly sourceDigest: string;
  /** As they will be in the copy. */
  readonly files: ReadonlyMap<string, Uint8Array>;
}

function sourceFrom(tree: MethodTree): Source {
  const { root = "", manifest } = tree;
  const fault = tree.diagnostics.find(isError);
  if (fault)
    throw packageFailure("PackageError", `'${root}' cannot be copied: ${itemOf(fault).message}`, itemOf(fault).hint);
  if (!manifest) {
    const hint = "The runtime finds a package by its manifest. Call package with the action 'init' there.";
    throw packageFailure("PackageError", `'${root}' has no METHODS.toml.`, hint);
  }
  const original = bytesOf(tree);
  const files = new Map(original);
  for (const [name, { text }] of portableFiles(tree)) files.set(name.normalize("NFC"), Buffer.from(text));
  // The method's own loader serves for all.
  files.delete(LOADER_NAME);
  return { root, manifest, sourceDigest: digestOf(original), files };
}

export function dependencyOf(tree: MethodTree, alias: string): MethodTree {
  const found = tree.dependency(alias);
  if (found) return found;
  const { address, path } = tree.manifest?.dependencies.get(alias) ?? {};
  throw packageFailure(
    "PackageError",
    `The dependency '${alias}' of '${tree.root}' is not ${path === undefined ? "installed" : `at '${path}'`}.`,
    path === undefined ? "Call package with the action 'install' there." : "Correct its path in METHODS.toml.",
    { code: "method.dependency_missing", address },
  );
}

/** The packages that a package's bundles name. One that is named by address and not found is left to the verdict. */
function neededBy(tree: MethodTree): MethodTree[] {
  const names = new Set(tree.bundles.flatMap(packageReferences).map(({ packageName }) => packageName));
  return [...names].flatMap((name) =>
    tree.manifest?.dependencies.has(name) ? dependencyOf(tree, name) : (tree.dependency(name) ?? []),
  );
}

/** Gathers packages with all that they need. A method holds one copy of each. */
export class Sources {
  private readonly byName = new Map<string, Source>();
  private readonly seen = new Set<MethodTree>();

  /** `isOurs` tells the method's own copies, which are no source. */
  constructor(private readonly isOurs: (tree: MethodTree) => boolean) {}

  get all(): Source[] {
    return [...this.byName.values()];
  }

  has({ identity }: Manifest): boolean {
    return this.byName.has(fullNameOf(identity).toLowerCase());
  }

  add(tree: MethodTree): void {
    if (this.seen.has(tree) || this.isOurs(tree)) return;
    this.seen.add(tree);
    const source = sourceFrom(tree);
    const name = fullNameOf(source.manifest.identity);
    const earlier = this.byName.get(name.toLowerCase());
    if (!earlier) this.byName.set(name.toLowerCase(), source);
    else if (digestOf(earlier.files) !== digestOf(source.files)) {
      throw packageFailure(
        "DependencyConflictError",
        `'${name}' is needed both as '${earlier.root}' and as '${source.root}', which differ.`,
        "A method holds one copy of a package. Make the two the same, or depend on one of them alone.",
        { address: name },
      );
    }
    for (const needed of neededBy(tree)) this.add(needed);
  }
}
