import { badConcept } from "../diagnostics/catalogue/references.js";
import { keyWithin } from "../text/place.js";
import type { Rule } from "./context.js";

/** @quirk value-like-a-bundle: A value with both the fields `pipe` and `main_pipe` crashes the reference's mocks. */
export const checkBundleLookalike: Rule = ({ inputs, output }, { report }) => {
  for (const { concept } of [...inputs.values(), output]) {
    const { code, place, fields } = concept;
    if (place && fields.has("pipe") && fields.has("main_pipe"))
      report(badConcept.at(keyWithin(place, "structure", "main_pipe"), { concept: code, fault: "bundle_like" }));
  }
};
