import type { Answers } from "../../schemas/pipes/judge.js";
import { refines } from "../concepts/compatibility.js";
import type { Concept } from "../concepts/concept.js";
import { NATIVES } from "../concepts/natives.js";
import { writeType } from "../concepts/writing.js";
import { fieldConceptMismatch, fieldsMismatch } from "../diagnostics/catalogue/operators.js";
import { isPipeOf } from "../library/model.js";
import { keyWithin } from "../text/place.js";
import type { Rule } from "./context.js";
import { refuseOutput } from "./operator-concepts.js";

// Standard 9.1.3, "Validation Rules": stage 4, "Pipe Type-Specific Validation".

export const verdictConcept = ({ options, levels }: Answers): Concept =>
  options ? NATIVES.Choice : levels ? NATIVES.Rating : NATIVES.YesNo;

/** A judge's output holds the kind of verdict that each question gets. */
export const checkJudge: Rule = (pipe, { report }) => {
  if (!isPipeOf(pipe, "PipeJudge")) return;
  const { code, blueprint, output } = pipe;
  const { questions } = blueprint;
  const { concept } = output;
  if (!questions) {
    const verdict = verdictConcept(blueprint);
    const expected = `${verdict.code}, or refine it: options give a Choice, levels a Rating, and neither a YesNo`;
    if (!refines(concept, verdict)) refuseOutput(pipe, expected, report);
    return;
  }
  if (concept.broken) return;
  const homeless = [...questions.keys()].filter((name) => !concept.fields.has(name));
  const unfilled = [...concept.fields.keys()].filter((name) => !questions.has(name));
  if (homeless.length + unfilled.length > 0) {
    report(
      fieldsMismatch.at(output.place, { pipe: code, concept: concept.code, what: "question", homeless, unfilled }),
    );
  }
  for (const [name, answers] of questions) {
    const [type, verdict] = [concept.fields.get(name)?.type, verdictConcept(answers)];
    if (!type || (type.kind === "concept" && refines(type.concept, verdict))) continue;
    report(
      fieldConceptMismatch.at(keyWithin(pipe.place, "questions", name), {
        pipe: code,
        name,
        given: verdict.code,
        wanted: writeType(type),
      }),
    );
  }
};
