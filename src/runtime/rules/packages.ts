import { fullNameOf } from "../../schemas/manifest.js";
import { VENDOR_INLINE } from "../diagnostics/advice.js";
import { aheadOfRuntime } from "../diagnostics/catalogue/files.js";
import { unloadedPackage } from "../diagnostics/catalogue/packages.js";
import type { Report } from "../diagnostics/diagnostic.js";
import { hasDependenciesTable } from "../documents/read-manifest.js";
import type { MethodTree } from "../documents/sources.js";
import { unloadedPackages } from "../library/loading.js";
import type { Library } from "../library/model.js";
import { keyWithin } from "../text/place.js";

/** Warns of what the standard's Namespace Resolution Rules allow, and the reference runtime cannot load. */
export function warnOfPackages(library: Library, tree: MethodTree, report: Report): void {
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
