import { unreachablePipe, unusedConcept } from "../diagnostics/catalogue/references.js";
import type { Report } from "../diagnostics/diagnostic.js";
import type { MethodSources } from "../documents/sources.js";
import { isExported } from "../library/calls.js";
import { reachableFrom } from "../library/find-pipe.js";
import { LOADER_DOMAIN } from "../library/loading.js";
import type { Library } from "../library/model.js";
import { conceptUsesIn, ownBundles } from "../library/names/references.js";
import { keyWithin } from "../text/place.js";

/** Warns of pipes and concepts that nothing leads to. A method with no main pipe is a library, where all is on offer. */
export function warnOfUnused(library: Library, sources: MethodSources, report: Report): void {
  const { tree } = sources;
  const pipes = [...library.pipes.values()];
  const entries = pipes.filter(
    ({ code, bundle, tree: own }) => code === bundle.mainPipe || (own.manifest && isExported(own, bundle, code)),
  );
  if (!entries.some((pipe) => pipe.tree === tree)) return;
  const reached = reachableFrom(entries);
  for (const pipe of pipes) {
    if (pipe.tree === tree && !reached.has(pipe) && pipe.domain !== LOADER_DOMAIN)
      report(unreachablePipe.at(keyWithin(pipe.place), { pipe: pipe.code }));
  }

  const used = new Set(
    ownBundles(library, sources)
      .flatMap(conceptUsesIn)
      .map(({ ref }) => ref),
  );
  // A field of a Python class names a class, and so the concept that has that class.
  const heldClasses = new Set<string | undefined>();
  for (const { className, fields } of library.concepts.values()) {
    for (const { type } of className === undefined ? [] : fields.values()) {
      const held = type.kind === "list" ? type.item : type;
      if (held.kind === "concept" && held.concept.className) heldClasses.add(held.concept.className);
    }
  }
  const files = new Set(tree.bundles);
  for (const { ref, place, code, className } of library.concepts.values()) {
    if (place && files.has(place.file) && !used.has(ref) && !heldClasses.has(className))
      report(unusedConcept.at(keyWithin(place), { concept: code }));
  }
}
