import { isShapedAs, refines } from "../concepts/compatibility.js";
import { NATIVES } from "../concepts/natives.js";
import { shapelessValue } from "../diagnostics/catalogue/operators.js";
import { ruleFor } from "./context.js";
import { refuseOutput } from "./operator-concepts.js";

// Standard 9.1.3, "Validation Rules": stage 4, "Pipe Type-Specific Validation".

/** A template makes text, and a construct a structure. */
export const checkComposedOutput = ruleFor("PipeCompose", (pipe, { report }) => {
  const { concept, place } = pipe.output;
  if (concept.broken) return;
  if (pipe.blueprint.template !== undefined) {
    const isText = isShapedAs(concept, NATIVES.Text) || refines(concept, NATIVES.Html);
    if (!isText) refuseOutput(pipe, "Text or Html, or refine one; a construct makes a structure", report);
  } else if (concept === NATIVES.Anything) report(shapelessValue.at(place, { pipe: pipe.code, use: "outputs" }));
});
