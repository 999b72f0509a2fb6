import { unreachablePipe, unusedConcept } from "../diagnostics/catalogue/references.js";
import type { Report } from "../diagnostics/diagnostic.js";
import type { MethodSources } from "../documents/sources.js";
import { isExported } from "../library/calls.js";
import { reachableFrom } from "../library/find-pipe.js";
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
    if (pipe.tree === tree && !reached.has(pipe))
      report(unreachablePipe.at(keyWithin(pipe.place), { pipe: pipe.code }));
  }

  const used = new Set(
    ownBundles(library, sources)
      .flatMap(conceptUsesIn)
      .map(({ ref }) => ref),
  );
  const files = new Set(tree.bundles);
  for (const concept of library.concepts.values()) {
    const { place, code } = concept;
    if (place && files.has(place.file) && !used.has(concept.ref))
      report(unusedConcept.at(keyWithin(place), { concept: code }));
  }
}
