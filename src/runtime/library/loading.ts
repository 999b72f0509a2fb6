import type { MethodTree } from "../documents/sources.js";
import type { Library, Pipe } from "./model.js";

/** The domain of the bundles that `vendor` writes to make the reference runtime load a package. */
export const LOADER_DOMAIN = "vendored_packages";

/**
 * The packages that a method needs and calls no pipe of, among those of its pipes that `counts`.
 * @quirk packages-load-by-call: A package is loaded only if the method itself calls one of its pipes, so neither for a concept nor for another package.
 */
export function unloadedPackages(library: Library, counts: (pipe: Pipe) => boolean = () => true): MethodTree[] {
  const unloaded = new Set(library.dependencies);
  if (unloaded.size === 0) return [];
  for (const pipe of library.pipes.values()) {
    if (pipe.ref.includes("->") || !counts(pipe)) continue;
    for (const { target } of pipe.calls) if (target) unloaded.delete(target.tree);
  }
  return [...unloaded];
}
