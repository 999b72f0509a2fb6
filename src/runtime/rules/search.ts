import { NATIVES } from "../concepts/natives.js";
import { toleratedOutput } from "../diagnostics/catalogue/flow.js";
import { shapelessValue } from "../diagnostics/catalogue/operators.js";
import { ruleFor } from "./context.js";

// Standard 9.1.3, "Validation Rules": stage 4, "Pipe Type-Specific Validation".

/** A search gives a SearchResult, whatever it declares. */
export const checkSearch = ruleFor("PipeSearch", ({ code: pipe, domain, output }, { report }) => {
  const { concept, place } = output;
  if (concept === NATIVES.Anything) report(shapelessValue.at(place, { pipe, use: "outputs" }));
  else if (!concept.broken && concept.native !== "SearchResult" && concept.native !== undefined) {
    const given = { concept: NATIVES.SearchResult, multiplicity: "single" } as const;
    report(toleratedOutput.at(place, { pipe, domain, declared: output, given, source: "a search gives" }));
  }
});
