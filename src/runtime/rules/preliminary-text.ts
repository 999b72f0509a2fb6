import { preliminaryTextClash } from "../diagnostics/catalogue/operators.js";
import type { Bundle } from "../documents/model.js";
import { constructFields } from "../library/templates.js";
import { within } from "../text/place.js";
import type { Rule } from "./context.js";

interface Facts {
  readonly hasComputedField: boolean;
  readonly codes: ReadonlySet<string>;
}

const known = new WeakMap<Bundle, Facts>();

function hasComputedField({ pipes }: Bundle): boolean {
  return pipes.some(({ blueprint }) => {
    const construct = blueprint?.type === "PipeCompose" ? blueprint.construct : undefined;
    return (
      construct && [...constructFields(construct)].some(([field]) => field.kind === "template" || field.kind === "from")
    );
  });
}

function factsOf(bundle: Bundle): Facts {
  const facts = known.get(bundle) ?? {
    hasComputedField: hasComputedField(bundle),
    codes: new Set(bundle.pipes.map(({ code }) => code)),
  };
  known.set(bundle, facts);
  return facts;
}

/** The reference rewrites a bundle that has such a pipe, and then cannot read its own constructs back. */
export const checkPreliminaryText: Rule = ({ code, blueprint, bundle, place }, { report }) => {
  if (blueprint.type !== "PipeLLM" || blueprint.structuring_method !== "preliminary_text") return;
  const { hasComputedField, codes } = factsOf(bundle);
  const taken = [`${code}__draft_text`, `${code}__structure`].find((name) => codes.has(name));
  const cause = hasComputedField
    ? "its bundle has a construct with a from or a template"
    : taken && `the runtime needs the name '${taken}' for a part of it`;
  if (cause) report(preliminaryTextClash.at(within(place, "structuring_method"), { pipe: code, cause }));
};
