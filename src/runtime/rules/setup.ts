import { noMainInManifest } from "../diagnostics/catalogue/files.js";
import { brokenConfig, partialDeck } from "../diagnostics/catalogue/models.js";
import type { Report } from "../diagnostics/diagnostic.js";
import type { MethodTree } from "../documents/sources.js";
import type { Library } from "../library/model.js";
import type { Deck } from "../models/deck.js";

/** Warns where the method is sound, and its manifest or the project's configuration would still stop the runtime. */
export function warnOfSetup(library: Library, { bundles, manifest }: MethodTree, deck: Deck, report: Report): void {
  const [file] = bundles;
  if (deck.isPartial && file) report(partialDeck.at({ file, path: [] }, { source: deck.source }));
  if (file) for (const fault of deck.faults) report(brokenConfig.at({ file, path: [] }, fault));
  if (!manifest || manifest.identity.main_pipe !== undefined) return;
  const pipe = library.bundles.find((bundle) => bundle.mainPipe && bundles.includes(bundle.file))?.mainPipe;
  if (pipe) report(noMainInManifest.at({ file: manifest.file, path: ["package"] }, { pipe }));
}
