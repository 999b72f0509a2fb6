import { classWithin } from "../concepts/holding.js";
import { writeFlow } from "../concepts/writing.js";
import { wrongOutput } from "../diagnostics/catalogue/operators.js";
import type { Report } from "../diagnostics/diagnostic.js";
import type { Pipe } from "../library/model.js";
import type { Rule } from "./context.js";

export function refuseOutput(pipe: Pipe, expected: string, report: Report, kind = wrongOutput): void {
  const { code, blueprint, output, domain } = pipe;
  report(kind.at(output.place, { pipe: code, type: blueprint.type, concept: writeFlow(output, domain), expected }));
}

/** The outputs that a type's traits rule out. */
export const checkOperatorOutput: Rule = (pipe, { report }) => {
  const { describesOutput, outputNative } = pipe.traits;
  const { concept } = pipe.output;
  if (concept.broken) return;
  const held = describesOutput ? classWithin(concept) : undefined;
  if (held) {
    const expected = `a structure with no field of ${held.code}: the runtime cannot describe a Python class inside a structure table`;
    refuseOutput(pipe, expected, report);
  } else if (outputNative && concept.native !== outputNative)
    refuseOutput(pipe, `${outputNative}, or refine it`, report);
};
