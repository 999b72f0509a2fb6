import { writeSlot } from "../../../schemas/names.js";
import { fits, refines } from "../../concepts/compatibility.js";
import type { Flow, Slot } from "../../concepts/concept.js";
import { writeConcept, writeFlow } from "../../concepts/writing.js";
import {
  absenceEscapes,
  batchOverSingle,
  inputMismatch,
  type Mismatch,
  outputConceptMismatch,
  outputCountMismatch,
  toleratedOutput,
  unstoredResult,
} from "../../diagnostics/catalogue/flow.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { isPipeOf, type Pipe } from "../../library/model.js";
import { calleeOfStep, placeOfStep, stepsOf } from "../../library/steps.js";
import { idlePipes, isEntry, isReadAround } from "./evidence.js";
import { type Fix, type Fixer, fixer, fromFlow, ifOld, set, textAt, unsafely, upgrading } from "./fix.js";
import { isSameFlow, type Survey } from "./survey.js";

/** Gives a slot another concept and count, and keeps its mark where it can. Either side may be wrong, so it is unsafe. */
function retype(pipe: Pipe, slot: Slot, what: string, { concept, multiplicity }: Flow): Fix {
  const written = writeSlot({
    concept: writeConcept(concept, pipe.domain),
    multiplicity,
    presence: multiplicity === "single" ? slot.presence : "plain",
  });
  return fromFlow(unsafely(`Change ${what} of '${pipe.code}' to ${written}`, set(slot.place, written)));
}

/** Whether a pipe works as well on a list: it only shows the value, loops over it, or hands it on. */
function takesList({ traits, templates }: Pipe, name: string): boolean {
  const readsField = templates.some(({ template }) =>
    template.reads.some(({ path }) => path[0] === name && path.length > 1),
  );
  return !readsField && !traits.takesOneInput;
}

/** A parallel's step once stored nothing of its own, so its `result` could repeat a branch's. */
function freeBranchName(pipe: Pipe, name: string, survey: Survey): Fix | undefined {
  const stores = survey.storesOf(pipe);
  const same = stores.get(name) ?? [];
  const own = same.find((store) => store.place && same.some(({ index, place }) => index === store.index && !place));
  const step = own && stepsOf(pipe)[own.index];
  const callee = step && calleeOfStep(pipe, step);
  if (!own?.place || callee?.wiring?.order !== "at_once") return undefined;
  let fresh = `${callee.code}_results`;
  while (stores.has(fresh) || pipe.inputs.has(fresh)) fresh += "_all";
  const description = `Store the parallel's own result as '${fresh}', so that '${name}' is still the branch's`;
  return ifOld(upgrading(description, set(own.place, fresh)));
}

function mendInput({ place, params }: Diagnostic<Mismatch>, survey: Survey): Fix | undefined {
  const { name, given, wanted, slot, fromInput } = params;
  const [pipe, reader] = [survey.pipeAt(place), slot && survey.pipeAt(slot.place)];
  if (!pipe) return undefined;
  const freed = fromInput ? undefined : freeBranchName(pipe, name, survey);
  if (freed) return freed;

  const what = `the input '${name}'`;
  const own = fromInput ? pipe.inputs.get(name) : undefined;
  const others = pipe.calls.flatMap(({ target }) => (own && target !== reader ? (target?.inputs.get(name) ?? []) : []));
  const supplied = own && survey.supplied(pipe, name);
  // The controller is the odd one out unless its callers or its other pipes side with it.
  const witnesses = [...others, ...(supplied ? [supplied] : [])];
  const isBacked = !own || witnesses.some((witness) => isSameFlow(witness, given));
  const isOutvoted = !isBacked && witnesses.length > 0;
  const isListOfIt =
    given.concept === wanted.concept && given.multiplicity !== "single" && wanted.multiplicity === "single";
  // The older language did not hold an input to its count.
  if (reader && slot && isListOfIt && !isOutvoted && takesList(reader, name)) {
    const fix = retype(reader, slot, what, given);
    return survey.sitesOf(reader).length === 1 || survey.supplied(reader, name) ? ifOld(fix) : fix;
  }
  const sides = `'${pipe.code}' has ${writeFlow(given, pipe.domain)} and '${reader?.code}' ${writeFlow(wanted, pipe.domain)}`;
  if (own && !isBacked) {
    const doubt = isOutvoted
      ? `The pipes around it differ from '${pipe.code}' too, so most likely its input is the slip.`
      : reader && `${sides}, and either may be the slip: other_location has the second.`;
    const aligns = others.every((other) => isSameFlow(other, wanted));
    return { ...retype(pipe, own, what, wanted), aligns, doubt };
  }
  const doubt =
    own && reader && `The pipes around it agree with '${pipe.code}', so most likely '${reader.code}' has the slip.`;
  return reader && slot && { ...retype(reader, slot, what, given), doubt };
}

type OutputMismatch = Diagnostic<{ given: Flow; declared: Flow }>;

/** Where the steps, and not the output, may be at fault. */
function doubtOfLastStep(
  pipe: Pipe,
  { params: { given, declared } }: OutputMismatch,
  survey: Survey,
): string | undefined {
  const steps = pipe.wiring?.order === "in_turn" ? stepsOf(pipe) : [];
  const last = steps.at(-1);
  const count = (["nb_output", "multiple_output", "batch_over"] as const).find((key) => last?.[key] !== undefined);
  if (count && given.multiplicity !== declared.multiplicity)
    return `The count comes from the ${count} of the step '${last?.pipe}': either that or the output is the slip.`;
  if (given.concept === declared.concept || given.concept.native === "Composite") return undefined;
  const givesIt = (maker: Pipe | undefined): boolean => !!maker && refines(maker.output.concept, declared.concept);
  const idle = survey.memo("idle maker", declared.concept, () => idlePipes(survey).find(givesIt));
  if (idle) return `'${idle.code}' gives that and nothing calls it, so most likely its step is lost.`;
  const earlier = steps.findLast((step) => givesIt(calleeOfStep(pipe, step)));
  return earlier && `The earlier step '${earlier.pipe}' gives that, so the steps may be out of order.`;
}

function mendOutput(fault: OutputMismatch, survey: Survey): Fix | undefined {
  const [pipe, { given, declared }] = [survey.pipeAt(fault.place), fault.params];
  if (!pipe) return undefined;
  const fix = retype(pipe, pipe.output, "the output", given);
  if (pipe.wiring?.order === "one_of" && given.concept.native === "Anything") {
    const callees = pipe.calls.flatMap(({ target }) => target ?? []);
    const odd = callees.find(({ output }) => output.concept !== declared.concept);
    const doubted = { ...fix, doubt: odd && `Or the output of '${odd.code}' is the slip.` };
    return callees.every(({ output }) => fits(output.concept, declared.concept)) ? ifOld(doubted) : doubted;
  }
  const doubt = doubtOfLastStep(pipe, fault, survey);
  return { ...fix, doubt, aligns: doubt === undefined };
}

/** The runtime lets a condition declare another count than all its outcomes give, and its readers are then misled. */
function followOutcomes({ place, params: { given, declared } }: OutputMismatch, survey: Survey): Fix | undefined {
  const pipe = survey.pipeAt(place);
  if (pipe?.wiring?.order !== "one_of" || given.concept !== declared.concept) return undefined;
  const areAlike = pipe.calls.every(({ target }) => target && isSameFlow(target.output, given));
  return areAlike ? { ...retype(pipe, pipe.output, "the output", given), aligns: true } : undefined;
}

const continues = (pipe: Pipe): boolean =>
  isPipeOf(pipe, "PipeCondition") &&
  [...(pipe.blueprint.outcomes?.values() ?? []), pipe.blueprint.default_outcome].includes("continue");

/** A `?` on the output of a pipe that always gives one. */
function doubtOfMark(pipe: Pipe): string | undefined {
  const marked = pipe.calls.find(({ target }) => target?.output.presence === "optional" && !target.wiring);
  return (
    marked && `If '${marked.reference}' always gives a value, the ? on its output is the slip: remove that instead.`
  );
}

function markOptional({ place, params }: Diagnostic<{ isList: boolean }>, survey: Survey): Fix | undefined {
  const pipe = survey.pipeAt(place);
  if (!pipe || params.isList) return undefined;
  const optional = `${textAt(place, survey)}?`;
  const change = `Change the output to ${optional}`;
  if (!continues(pipe))
    return { ...fromFlow(unsafely(change, set(place, optional))), aligns: true, doubt: doubtOfMark(pipe) };
  const fix = unsafely(
    `${change}: 'continue' now gives nothing, and steps that need the result are skipped`,
    set(place, optional),
  );
  return { ...ifOld(fromFlow(fix)), doubt: "Or name a pipe in place of 'continue'." };
}

/** A caller sees the names that a nested sequence stores, and not the `result` of the step that calls it. */
function storeInnerResult({ place, params: { name } }: Diagnostic<{ name: string }>, survey: Survey): Fix | undefined {
  const outer = survey.pipeAt(place);
  const stores = outer && survey.storesOf(outer).get(name);
  const store = stores?.findLast(({ index }) => index < Number(place.path[3]));
  const step = outer && store && stepsOf(outer)[store.index];
  const inner = step && calleeOfStep(outer, step);
  const last = inner?.wiring?.order === "in_turn" ? stepsOf(inner).at(-1) : undefined;
  if (!outer || !inner || !last || survey.sitesOf(inner).length > 1) return undefined;
  if (last.result !== undefined && isReadAround(outer, last.result, survey)) return undefined;
  const description = `Store the last result of '${inner.code}' as '${name}', the name that its caller reads`;
  const fix = upgrading(description, set(placeOfStep(inner, last, "result"), name));
  return isEntry(inner, survey) ? ifOld(fix) : fix;
}

function makeList({ place, params: { name } }: Diagnostic<{ name: string }>, survey: Survey): Fix | undefined {
  const text = textAt(place, survey);
  if (place.path[2] !== "inputs" || !/^[\w.]+$/.test(text)) return undefined;
  return ifOld(fromFlow(unsafely(`Make '${name}' a list, ${text}[]`, set(place, `${text}[]`))));
}

/** The concepts, counts and marks that a pipe declares. */
export const CONTRACT_FIXERS: readonly Fixer[] = [
  fixer(inputMismatch, mendInput),
  fixer([outputConceptMismatch, outputCountMismatch], mendOutput),
  fixer(toleratedOutput, followOutcomes),
  fixer(absenceEscapes, markOptional),
  fixer(unstoredResult, storeInnerResult),
  fixer(batchOverSingle, makeList),
];
