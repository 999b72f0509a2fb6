import { fullNameOf } from "../../schemas/manifest.js";
import { VENDOR_INLINE } from "../diagnostics/advice.js";
import { aheadOfRuntime } from "../diagnostics/catalogue/files.js";
import { hollowRefinement, unlistedMainPipe, unloadedPackage } from "../diagnostics/catalogue/packages.js";
import type { Report } from "../diagnostics/diagnostic.js";
import { hasDependenciesTable } from "../documents/read-manifest.js";
import type { MethodTree } from "../documents/sources.js";
import { unlistedMain, unloadedPackages } from "../library/loading.js";
import type { Library } from "../library/model.js";
import { keyWithin, within } from "../text/place.js";

function warnOfUnlistedMain(tree: MethodTree, report: Report): void {
  const main = unlistedMain(tree);
  if (main && tree.manifest)
    report(unlistedMainPipe.at({ file: tree.manifest.file, path: ["package", "main_pipe"] }, main));
}

const packageOf = (ref: string): string => ref.slice(0, ref.lastIndexOf("->") + 1);

/** @quirk package-refinement-is-empty: A concept that refines another package's concept has no fields. */
function warnOfRefinements(library: Library, report: Report): void {
  for (const { ref, code, parent, place } of library.concepts.values()) {
    if (place && parent?.place && packageOf(parent.ref) !== packageOf(ref))
      report(hollowRefinement.at(within(place, "refines"), { concept: code, parent: parent.ref }));
  }
}

/** Warns of what the standard's Namespace Resolution Rules allow, and the reference runtime cannot load. */
export function warnOfPackages(library: Library, tree: MethodTree, report: Report): void {
  for (const one of [tree, ...library.dependencies]) warnOfUnlistedMain(one, report);
  if (library.dependencies.length > 0) warnOfRefinements(library, report);
  const declaring = [tree, ...library.dependencies].flatMap(({ manifest }) =>
    manifest && hasDependenciesTable(manifest) ? [manifest] : [],
  );
  // @quirk dependencies-table: A manifest with a [dependencies] table is refused when the method is run.
  for (const manifest of declaring) {
    const place = keyWithin({ file: manifest.file, path: [] }, "dependencies");
    report(aheadOfRuntime.at(place, { feature: "a [dependencies] table", instead: VENDOR_INLINE }));
  }
  const [file] = tree.bundles;
  if (declaring.length > 0 || !file) return;
  for (const { manifest } of unloadedPackages(library))
    if (manifest) report(unloadedPackage.at({ file, path: [] }, { name: fullNameOf(manifest.identity) }));
}
