import { writeSlot } from "../../../schemas/names.js";
import { fits, refines } from "../../concepts/compatibility.js";
import type { Flow, Slot } from "../../concepts/concept.js";
import { writeConcept } from "../../concepts/writing.js";
import {
  absenceEscapes,
  inputMismatch,
  type Mismatch,
  outputConceptMismatch,
  outputCountMismatch,
  unstoredResult,
} from "../../diagnostics/catalogue/flow.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Pipe } from "../../library/model.js";
import { stepsOf } from "../../library/steps.js";
import { within } from "../../text/place.js";
import { type Fix, type Fixer, fixer, safely, set, textAt, upgrading } from "./fix.js";
import { isSameFlow, type Survey } from "./survey.js";

/** Gives a slot another concept and count, and keeps its mark where it can. */
function retype(pipe: Pipe, slot: Slot, what: string, { concept, multiplicity }: Flow, safe: boolean): Fix {
  const written = writeSlot({
    concept: writeConcept(concept, pipe.domain),
    multiplicity,
    presence: multiplicity === "single" ? slot.presence : "plain",
  });
  return {
    ...safely(`Change ${what} of '${pipe.code}' to ${written}`, set(slot.place, written)),
    safe,
    fromFlow: true,
  };
}

/** Whether a pipe works as well on a list: it only shows the value, loops over it, or hands it on. */
function takesList({ traits, templates }: Pipe, name: string): boolean {
  const readsField = templates.some(({ template }) =>
    template.reads.some(({ path }) => path[0] === name && path.length > 1),
  );
  return !readsField && !traits.takesOneInput;
}

/** A parallel's step once stored nothing of its own, so its `result` could repeat a branch's. */
function freeBranchName(pipe: Pipe, { name }: Mismatch, survey: Survey): Fix | undefined {
  const stores = survey.storesOf(pipe);
  const own = stores
    .get(name)
    ?.find((store) => store.place && stores.get(name)?.some(({ index, place }) => index === store.index && !place));
  const callee = own && pipe.callee(stepsOf(pipe)[own.index]?.pipe ?? "");
  if (!own?.place || callee?.blueprint.type !== "PipeParallel") return undefined;
  let fresh = `${callee.code}_results`;
  while (stores.has(fresh) || pipe.inputs.has(fresh)) fresh += "_all";
  return upgrading(
    `Store the parallel's own result as '${fresh}', so that '${name}' is still the branch's`,
    set(own.place, fresh),
  );
}

function mendInput({ place, params }: Diagnostic<Mismatch>, survey: Survey): Fix | undefined {
  const { name, given, wanted, slot, fromInput } = params;
  const [pipe, reader] = [survey.pipeAt(place), slot && survey.pipeAt(slot.place)];
  if (!pipe) return undefined;
  const freed = fromInput ? undefined : freeBranchName(pipe, params, survey);
  if (freed) return freed;

  const what = `the input '${name}'`;
  const isListOfIt =
    given.concept === wanted.concept && given.multiplicity !== "single" && wanted.multiplicity === "single";
  const others = fromInput
    ? pipe.calls.flatMap(({ target }) => (target && target !== reader ? (target.inputs.get(name) ?? []) : []))
    : [];
  const own = fromInput ? pipe.inputs.get(name) : undefined;
  const supplied = own && survey.supplied(pipe, name);
  // The controller is the odd one out unless its callers or its other pipes side with it.
  const isBacked =
    !own || (!!supplied && isSameFlow(supplied, given)) || others.some((other) => isSameFlow(other, given));
  const isOutvoted = !isBacked && (others.length > 0 || !!supplied);
  if (reader && slot && isListOfIt && !isOutvoted && takesList(reader, name)) {
    return retype(reader, slot, what, given, survey.sitesOf(reader).length === 1 || !!survey.supplied(reader, name));
  }
  if (own && !isBacked) {
    const fix = retype(
      pipe,
      own,
      what,
      wanted,
      others.every((other) => isSameFlow(other, wanted)) && survey.errorsOf(reader).length === 0,
    );
    return { ...fix, aligns: true };
  }
  return reader && slot && retype(reader, slot, what, given, false);
}

function mendOutput(
  { place, params: { given, declared } }: Diagnostic<{ given: Flow; declared: Flow }>,
  survey: Survey,
): Fix | undefined {
  const pipe = survey.pipeAt(place);
  if (!pipe) return undefined;
  const outputs = pipe.calls.flatMap(({ target }) => target?.output ?? []);
  if (pipe.blueprint.type === "PipeCondition" && given.concept.native === "Anything") {
    const areAlike = outputs.every(({ concept }) => fits(concept, declared.concept));
    return { ...retype(pipe, pipe.output, "the output", given, areAlike), upgrade: areAlike };
  }
  // Where an earlier step or an idle pipe gives what is declared, the steps are at fault and not the output.
  const isLostStep =
    given.concept !== declared.concept &&
    given.concept.native !== "Composite" &&
    (survey.hasIdleMakerOf(declared) ||
      (pipe.blueprint.type === "PipeSequence" && outputs.some((output) => refines(output.concept, declared.concept))));
  return { ...retype(pipe, pipe.output, "the output", given, !isLostStep), aligns: true };
}

/** The concepts, counts and marks that a pipe declares. */
export const CONTRACT_FIXERS: readonly Fixer[] = [
  fixer(inputMismatch, mendInput),
  fixer([outputConceptMismatch, outputCountMismatch], mendOutput),
  fixer(absenceEscapes, ({ place, params: { isList, cause } }, survey) => {
    const optional = `${textAt(place, survey)}?`;
    const upgrade = cause.includes("'continue'");
    const description = `Change the output to ${optional}${upgrade ? ": 'continue' now gives nothing, and steps that need the result are skipped" : ""}`;
    return !isList && { ...safely(description, set(place, optional)), fromFlow: true, aligns: true, upgrade };
  }),
  fixer(unstoredResult, ({ place, params: { name } }, survey) => {
    const outer = survey.pipeAt(place);
    const store =
      outer &&
      survey
        .storesOf(outer)
        .get(name)
        ?.findLast(({ index }) => index < Number(place.path[3]));
    const inner = store && outer.callee(stepsOf(outer)[store.index]?.pipe ?? "");
    if (inner?.blueprint.type !== "PipeSequence" || survey.sitesOf(inner).length > 1) return undefined;
    const last = inner.blueprint.steps.length - 1;
    const old = inner.blueprint.steps[last]?.result ?? "";
    const isRead = outer?.calls.some(({ target }) => target !== inner && target?.inputs.has(old));
    return (
      !isRead &&
      upgrading(
        `Store the last result of '${inner.code}' as '${name}', the name that its caller reads`,
        set(within(inner.place, "steps", last, "result"), name),
      )
    );
  }),
];
