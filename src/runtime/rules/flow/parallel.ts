import { refines } from "../../concepts/compatibility.js";
import type { Field } from "../../concepts/concept.js";
import { NATIVES } from "../../concepts/natives.js";
import { writeFlow, writeType } from "../../concepts/writing.js";
import { absentBranch } from "../../diagnostics/catalogue/flow.js";
import { fieldConceptMismatch, fieldCountMismatch, fieldsMismatch } from "../../diagnostics/catalogue/operators.js";
import type { Report } from "../../diagnostics/diagnostic.js";
import type { Pipe } from "../../library/model.js";
import { calleeOfStep, placeOfStep, stepsOf } from "../../library/steps.js";
import type { Place } from "../../text/place.js";
import { nearestNames } from "../../text/suggest.js";
import { refuseOutput } from "../operator-concepts.js";
import { type FlowContext, type Held, Ledger, type Stores } from "./ledger.js";

// Standard 9.1.3, "Validation Rules": stage 4, "Pipe Type-Specific Validation".

function checkField(
  pipe: Pipe,
  { name, type, required }: Field,
  { flow, absence }: Held,
  place: Place,
  report: Report,
): void {
  if (absence && required) report(absentBranch.at(place, { pipe: pipe.code, name }));
  if (!flow || flow.concept.broken) return;
  const misfit = { pipe: pipe.code, name, given: writeFlow(flow, pipe.domain), wanted: writeType(type) };
  const isList = flow.multiplicity !== "single";
  if (type.kind === "concept" && !isList && type.concept !== NATIVES.Anything && !refines(flow.concept, type.concept)) {
    // @quirk optional-branch-checked-late: The reference finds that a branch misfits an optional field only in its dry run.
    if (required) report(fieldConceptMismatch.at(place, misfit));
  } else if (type.kind !== "any" && isList !== (type.kind === "list")) report(fieldCountMismatch.at(place, misfit));
}

function checkOutput(pipe: Pipe<"PipeParallel">, results: Stores, report: Report): void {
  const { concept, place } = pipe.output;
  if (concept.broken || concept.native === "Composite") return;
  if (concept.domain === "native") {
    refuseOutput(pipe, "Composite, or a concept with one field for each branch's result", report);
    return;
  }
  const homeless = [...results.keys()].filter((name) => !concept.fields.has(name));
  const unfilled = [...concept.fields.values()]
    .filter(({ name, required }) => required && !results.has(name))
    .map(({ name }) => name);
  if (homeless.length + unfilled.length > 0) {
    const suggestions = nearestNames(homeless[0] ?? "", concept.fields.keys()).filter((name) => !results.has(name));
    report(
      fieldsMismatch.at(place, {
        pipe: pipe.code,
        concept: concept.code,
        what: "result",
        homeless,
        unfilled,
        suggestions,
      }),
    );
  }
  for (const branch of stepsOf(pipe)) {
    const { result = "", nb_output, multiple_output } = branch;
    const [field, held] = [concept.fields.get(result), results.get(result)];
    // Some pipes ignore the count that they are asked for, and a batch its own, so only the dry run knows theirs.
    const isUnknown = nb_output || multiple_output || calleeOfStep(pipe, branch)?.wiring?.order === "for_each";
    if (field && held)
      checkField(pipe, field, isUnknown ? { ...held, flow: undefined } : held, placeOfStep(pipe, branch), report);
  }
}

/** Branches see only the parallel's inputs, and their results become the fields of its output. */
export function followParallel(pipe: Pipe<"PipeParallel">, context: FlowContext): Stores {
  const ledger = new Ledger(pipe, context);
  for (const branch of stepsOf(pipe)) ledger.scope.keep(branch, ledger.step(branch));
  ledger.close("exact_last");
  checkOutput(pipe, ledger.scope.stored, context.report);
  return ledger.scope.left;
}
