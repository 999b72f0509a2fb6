import type { WiredStep } from "../../schemas/pipes/wiring.js";
import { refines } from "../concepts/compatibility.js";
import type { ValueType } from "../concepts/concept.js";
import { conformContent, describeData, Misfit, writePath } from "../concepts/conform.js";
import { Content, type Contents, type Data, type Stuff } from "../concepts/data.js";
import { fitted } from "../concepts/facts/samples.js";
import { NATIVES } from "../concepts/natives.js";
import { writeType } from "../concepts/writing.js";
import { batchOverSingle, miscountedBinding, unstoredResult } from "../diagnostics/catalogue/flow.js";
import { fieldCountMismatch, functionBranch, outputInvalid } from "../diagnostics/catalogue/operators.js";
import type { Pipe } from "../library/model.js";
import { Scope } from "../library/scope.js";
import { placeOfStep, rootOf, stepsOf } from "../library/steps.js";
import { deadEndAt } from "../rules/construct.js";
import { boundMultiplicity } from "../rules/flow/sequence.js";
import { type Place, within } from "../text/place.js";
import { bound } from "./binding.js";
import { isOfFunctionClass } from "./operators/func.js";
import { anyMocked, type Frame, type Held, isStuff, type Memory, type Outcome, type Request, RunFault } from "./run.js";

type Reader = Pick<Memory, "get">;

/** A controller sees its own inputs; one that was not given is absent. */
export function scopeOf({ pipe, inputs }: Frame): Scope<Held> {
  return new Scope<Held>(
    pipe,
    (name) => inputs.get(name) ?? (pipe.inputs.has(name) ? { absent: "not_provided" } : undefined),
  );
}

export function calleeOf(pipe: Pipe, reference: string | undefined): Pipe {
  const callee = pipe.callee(reference ?? "");
  if (!callee) throw new Error(`Pipe '${pipe.ref}' was run with its call to '${reference}' unresolved.`);
  return callee;
}

/** Runs a pipe once for each item, and drops the results that are absent. */
function batched(
  { pipe, run }: Frame,
  callee: Pipe,
  names: { list: string; item: string },
  list: Held,
  memory: Reader,
  request: Request,
): Stuff {
  const { concept } = callee.output;
  if (!isStuff(list)) return { concept, content: [] };
  if (!Array.isArray(list.content))
    throw new RunFault(batchOverSingle.at(request.place ?? pipe.place, { pipe: pipe.code, name: names.list }));
  const items = new Map<Contents, Stuff>();
  const outputs = list.content.flatMap((content) => {
    const item = items.get(content) ?? { ...list, content };
    items.set(content, item);
    const { output } = run.call(callee, { get: (name) => (name === names.item ? item : memory.get(name)) }, request);
    return isStuff(output) ? [output] : [];
  });
  return { concept, content: outputs.map(({ content }) => content), mocked: anyMocked([list, ...outputs]) };
}

function read(pipe: Pipe, path: string, memory: Reader, place: Place): Held {
  const [name = "", ...segments] = path.split(".");
  const root = memory.get(name);
  if (!root) throw new RunFault(unstoredResult.at(place, { pipe: pipe.code, name }));
  const value = isStuff(root) ? bound(root, segments) : { absent: "skipped" as const };
  if (!value) throw new RunFault(deadEndAt(pipe, path, { index: 0, known: [] }, place));
  return value;
}

/** @quirk binding-counts: A binding must give the count that is declared for it, and as a last step the count that is asked for. */
function runBinding({ pipe }: Frame, step: WiredStep, path: string, memory: Reader): Held {
  const place = placeOfStep(pipe, step, "from");
  const value = read(pipe, path, memory, place);
  const declared = boundMultiplicity(step);
  if (declared === undefined || !isStuff(value)) return value;
  const isList = Array.isArray(value.content);
  if (isList === (declared === "single"))
    throw new RunFault(miscountedBinding.at(place, { pipe: pipe.code, name: rootOf(path), isList }));
  return value;
}

function runStep(frame: Frame, step: WiredStep, memory: Reader): Outcome {
  const { pipe, run } = frame;
  const { from, batch_over: list, batch_as: item, result } = step;
  if (from !== undefined) return { output: runBinding(frame, step, from, memory) };
  const callee = calleeOf(pipe, step.pipe);
  const place = placeOfStep(pipe, step);
  const isStored = (name: string): boolean => isStuff(memory.get(name)) || !!frame.request.isStored?.(name);
  if (list !== undefined && item !== undefined) {
    const items = read(pipe, list, memory, placeOfStep(pipe, step, "batch_over"));
    return { output: batched(frame, callee, { list, item }, items, memory, { place, result, isStored }) };
  }
  // The count that a controller is asked for goes to every step that asks for none.
  const { nb_output, multiple_output } = (step.nb_output ?? step.multiple_output) === undefined ? frame.request : step;
  return run.call(callee, memory, { nb_output, multiple_output, result, place, isStored });
}

export function runSequence(frame: Frame): Outcome {
  const { pipe, run } = frame;
  const scope = scopeOf(frame);
  let output: Held = { absent: "skipped" };
  for (const step of stepsOf(pipe)) {
    const outcome = runStep(frame, step, scope);
    output = outcome.output;
    const name = step.result ?? "";
    // Validation has found any read of an unstored name, so elsewhere storing it only shows the value.
    const isShown = !run.validating && !scope.get(name) && !outcome.stores?.has(name);
    scope.keep(step, !outcome.unnamed || isShown ? output : undefined, outcome.stores);
    // @quirk main-stuff-overwritten: The reference keeps each step's output as `main_stuff`, even over an input.
    if (step.pipe !== undefined && pipe.inputs.has("main_stuff")) scope.set("main_stuff", output);
  }
  return { output, stores: scope.left, unnamed: true };
}

export function runBatch(frame: Frame): Outcome {
  const [step] = stepsOf(frame.pipe) as [WiredStep];
  const { output } = runStep(frame, step, scopeOf(frame));
  return { output: { ...output, concept: frame.pipe.output.concept } };
}

/** Unlike a construct, a parallel converts nothing. */
function holds(type: ValueType, data: Data): boolean {
  if (type.kind === "list") return Array.isArray(data) && data.every((item) => holds(type.item, item));
  if (type.kind !== "concept") return type.kind === "any";
  return type.concept === NATIVES.Anything || (data instanceof Content && refines(data.concept, type.concept));
}

function combined({ pipe, run }: Frame<Pipe<"PipeParallel">>, results: ReadonlyMap<string, Data>): Content {
  const { code, output, blueprint, place } = pipe;
  const { concept } = output;
  const refuse = ({ path, problem }: Misfit, at: Place): void =>
    run.fault(
      outputInvalid.at(at, { pipe: code, concept: concept.code, path: writePath(path), problem, isBranch: true }),
    );
  let isWhole = true;
  for (const [index, { result: name = "" }] of blueprint.branches.entries()) {
    const [data, type] = [results.get(name), concept.fields.get(name)?.type];
    if (data === undefined || !type) continue;
    const fits = holds(type, data);
    if (fits && !isOfFunctionClass(data, type, pipe.tree)) continue;
    isWhole = false;
    const [at, wanted] = [within(place, "branches", index), writeType(type)];
    if (fits) run.fault(functionBranch.at(at, { pipe: code, concept: concept.code, name }));
    else if (Array.isArray(data) !== (type.kind === "list"))
      run.fault(fieldCountMismatch.at(at, { pipe: code, name, given: describeData(data), wanted }));
    else
      refuse(new Misfit([name], `holds ${wanted}, and its branch makes ${describeData([data].flat()[0] ?? null)}`), at);
  }
  try {
    if (isWhole) return conformContent(new Map(results), concept, []);
  } catch (error) {
    if (!(error instanceof Misfit)) throw error;
    refuse(error, output.place);
  }
  return run.mocks.content(concept);
}

export function runParallel(frame: Frame<Pipe<"PipeParallel">> & Frame): Outcome {
  const scope = scopeOf(frame);
  for (const branch of stepsOf(frame.pipe)) scope.keep(branch, runStep(frame, branch, scope).output);
  const present = [...scope.stored].flatMap(([name, held]) => (isStuff(held) ? [[name, held] as const] : []));
  const { fields } = frame.pipe.output.concept;
  // That a mock breaks a fact says nothing of the real value.
  const results = present.map(([name, { content, mocked }]): [string, Data] => [
    name,
    mocked ? fitted(content, fields.get(name)?.facts) : content,
  ]);
  const content = combined(frame, new Map(results));
  const mocked = anyMocked(present.map(([, stuff]) => stuff));
  return { output: { concept: frame.pipe.output.concept, content, mocked }, stores: scope.left };
}
