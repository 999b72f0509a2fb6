import { readBundle } from "../documents/read-bundle.js";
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

/**
 * The manifest's main pipe, if its exports leave it out, as the standard allows.
 * @quirk main-pipe-must-be-exported: A manifest whose main_pipe is not listed under [exports] is refused when it is run or called.
 */
export function unlistedMain({ manifest, bundles }: MethodTree): { domain: string; code: string } | undefined {
  const code = manifest?.identity.main_pipe;
  if (code === undefined || manifest?.exports.some((pipe) => pipe.code === code)) return undefined;
  const declaring = bundles
    .flatMap((file) => (file.text.includes(code) ? (readBundle(file, () => {}) ?? []) : []))
    .filter(({ pipes }) => pipes.some((pipe) => pipe.code === code));
  const bundle = declaring.find(({ mainPipe }) => mainPipe === code) ?? declaring[0];
  return bundle && { domain: bundle.domain, code };
}
