import { preliminaryTextClash } from "../diagnostics/catalogue/operators.js";
import { within } from "../diagnostics/diagnostic.js";
import type { Bundle } from "../documents/model.js";
import { constructFields } from "../library/templates.js";
import type { Rule } from "./context.js";

const clashes = new WeakMap<Bundle, boolean>();

function hasComputedField({ pipes }: Bundle): boolean {
  return pipes.some(({ blueprint }) => {
    const construct = blueprint?.type === "PipeCompose" ? blueprint.construct : undefined;
    return (
      construct && [...constructFields(construct)].some(([field]) => field.kind === "template" || field.kind === "from")
    );
  });
}

/** The reference rewrites a bundle that has such a pipe, and then cannot read its own constructs back. */
export const checkPreliminaryText: Rule = ({ code, blueprint, bundle, place }, { report }) => {
  if (blueprint.type !== "PipeLLM" || blueprint.structuring_method !== "preliminary_text") return;
  clashes.set(bundle, clashes.get(bundle) ?? hasComputedField(bundle));
  if (clashes.get(bundle))
    report(
      preliminaryTextClash.at(within(place, "structuring_method"), {
        pipe: code,
        cause: "its bundle has a construct with a from or a template",
      }),
    );
};
