import { traitsOf } from "../../schemas/pipe.js";
import { constructFields } from "../../schemas/pipes/compose.js";
import { fits } from "../concepts/compatibility.js";
import { classWithin } from "../concepts/holding.js";
import { NATIVES } from "../concepts/natives.js";
import { imageFromLlm, preliminaryTextClash } from "../diagnostics/catalogue/operators.js";
import type { Bundle } from "../documents/model.js";
import { within } from "../text/place.js";
import { ruleFor } from "./context.js";
import { refuseOutput } from "./operator-concepts.js";

/** A language model writes text or a structure, and never an image. */
export const checkLlmOutput = ruleFor("PipeLLM", (pipe, { report }) => {
  const { concept } = pipe.output;
  if (concept.broken || classWithin(concept)) return;
  if (concept === NATIVES.Anything) refuseOutput(pipe, "a concept with a structure, or text", report);
  else if (concept !== NATIVES.Dynamic && fits(concept, NATIVES.Image)) {
    refuseOutput(pipe, "text or a structure with no Image field; a PipeImgGen makes images", report, imageFromLlm);
  } else if (pipe.blueprint.structuring_method === "preliminary_text" && fits(concept, NATIVES.Text)) {
    refuseOutput(pipe, "a structure, as structuring_method is 'preliminary_text'", report);
  }
});

interface Facts {
  readonly hasComputedField: boolean;
  readonly codes: ReadonlySet<string>;
}

const known = new WeakMap<Bundle, Facts>();

function hasComputedField({ pipes }: Bundle): boolean {
  return pipes.some(({ blueprint }) => {
    const fields = [...constructFields(blueprint && traitsOf(blueprint.type).construct(blueprint))];
    return fields.some(([{ kind }]) => kind === "template" || kind === "from");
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

/**
 * @quirk preliminary-text-beside-construct: The reference rewrites a bundle that has `preliminary_text`, and then
 * cannot read its own constructs back.
 */
export const checkPreliminaryText = ruleFor("PipeLLM", ({ code, blueprint, bundle, place }, { report }) => {
  if (blueprint.structuring_method !== "preliminary_text") return;
  const { hasComputedField, codes } = factsOf(bundle);
  const taken = [`${code}__draft_text`, `${code}__structure`].find((name) => codes.has(name));
  const cause = hasComputedField
    ? "its bundle has a construct with a from or a template"
    : taken && `the runtime needs the name '${taken}' for a part of it`;
  if (cause) report(preliminaryTextClash.at(within(place, "structuring_method"), { pipe: code, cause }));
});
