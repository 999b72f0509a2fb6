import type { CheckedMethod, CheckOptions } from "../check-method.js";
import { undeclaredInput, unneededInput } from "../diagnostics/catalogue/flow.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { MethodSources } from "../documents/sources.js";
import { fixer } from "./fixes/fix.js";
import { identityOf } from "./fixes/ids.js";
import { declareInput } from "./fixes/missing-inputs.js";
import { dropInput } from "./fixes/unread-inputs.js";
import { type Repair, repair } from "./repair.js";

/**
 * Carries inputs that pipes have gained or lost up through their callers, as far as the entry pipes. The errors that the
 * method had `before` the change are not its doing, and stay.
 */
export function alignInputs(sources: MethodSources, options: CheckOptions, before?: CheckedMethod): Repair {
  const earlier = new Set(before?.errors.map(identityOf));
  const isNew = (fault: Diagnostic): boolean => !earlier.has(identityOf(fault));
  const fixers = [
    fixer(undeclaredInput, (fault, survey) => {
      const [pipe, { name, needed }] = [survey.pipeAt(fault.place), fault.params];
      return isNew(fault) && pipe && needed && !needed.concept.broken && declareInput(pipe, name, needed);
    }),
    fixer(unneededInput, (fault) => isNew(fault) && dropInput(fault)),
  ];
  return repair(sources, options, "unsafe", { fixers });
}
