import type { CheckedMethod, CheckOptions } from "../check-method.js";
import { upgraded } from "../diagnostics/catalogue/declarations.js";
import { checkEncoding } from "../documents/parse-toml.js";
import type { MethodSources } from "../documents/sources.js";
import { repair } from "./repair.js";

/** Checks a method as it would be once upgraded, with a warning for each upgrade. */
export function checkAsUpgraded(sources: MethodSources, options: CheckOptions): CheckedMethod {
  const { method, applied } = repair(sources, options, "upgrades");
  const found = applied.map(({ fault, fix }) => upgraded.at(fault.place, { change: fix.description }));
  const [errors, warnings] = [[...method.errors], [...found, ...method.warnings]];
  // An edited copy is plain UTF-8, and the file on the disk still is not.
  for (const { original } of method.sources.tree.bundles) {
    if (original) checkEncoding(original, (fault) => (fault.kind.severity === "error" ? errors : warnings).push(fault));
  }
  return { ...method, errors, warnings };
}
