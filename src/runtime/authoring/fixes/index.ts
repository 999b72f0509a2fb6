import type { CheckedMethod } from "../../check-method.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { MethodTree } from "../../documents/sources.js";
import type { SourceFile } from "../../text/source.js";
import { CONTRACT_FIXERS } from "./contracts.js";
import type { Fix } from "./fix.js";
import { INPUT_FIXERS } from "./inputs.js";
import { RENAMING_FIXERS } from "./renaming.js";
import { SPELLING_FIXERS } from "./spelling.js";
import { Survey } from "./survey.js";
import { TEXT_FIXERS } from "./text.js";
import { UPGRADE_FIXERS } from "./upgrades.js";

/** The first that has a fix for a diagnostic wins. An old name is no misspelling, so upgrades come before spelling. */
const FIXERS = [
  ...TEXT_FIXERS,
  ...UPGRADE_FIXERS,
  ...RENAMING_FIXERS,
  ...SPELLING_FIXERS,
  ...INPUT_FIXERS,
  ...CONTRACT_FIXERS,
];

/** A broken manifest is known only by its faults. */
const filesOf = ({ bundles, manifest, diagnostics }: MethodTree): SourceFile[] => [
  ...bundles,
  ...(manifest ? [manifest.file] : []),
  ...diagnostics.map(({ place }) => place.file),
];

/** Gives the fix for each of a method's faults, where it edits no file outside of `trees`. */
export function fixFinder(
  method: CheckedMethod,
  trees = [method.sources.tree],
  survey = new Survey(method),
): (diagnostic: Diagnostic) => Fix | undefined {
  const editable = new Set(trees.flatMap(filesOf));
  return (diagnostic) => {
    for (const fixer of FIXERS) {
      const fix = fixer(diagnostic, survey);
      if (fix) return fix.edits.every(({ file }) => editable.has(file)) ? fix : undefined;
    }
    return undefined;
  };
}
