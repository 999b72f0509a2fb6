import type { Step } from "../../schemas/pipes/common.js";
import { refines } from "../concepts/compatibility.js";
import type { ValueType } from "../concepts/concept.js";
import { conformContent, describeData, Misfit, writePath } from "../concepts/conform.js";
import { Content, type Contents, type Data, type Stuff } from "../concepts/data.js";
import { NATIVES } from "../concepts/natives.js";
import { writeType } from "../concepts/writing.js";
import { batchOverSingle, unstoredResult } from "../diagnostics/catalogue/flow.js";
import { fieldCountMismatch, outputInvalid } from "../diagnostics/catalogue/operators.js";
import type { Pipe } from "../library/model.js";
import { deadEndAt } from "../rules/construct.js";
import { type Place, within } from "../text/place.js";
import { bound } from "./binding.js";
import { anyMocked, type Frame, type Held, isStuff, type Memory, type Outcome, type Request, RunFault } from "./run.js";

type Reader = Pick<Memory, "get">;

/** A controller sees its own inputs; one that was not given is absent. */
export const inputsOf = ({ pipe, inputs }: Frame): Reader => ({
  get: (name) => inputs.get(name) ?? (pipe.inputs.has(name) ? { absent: "not_provided" } : undefined),
});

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

function runStep(frame: Frame, step: Step, memory: Reader, place: Place): Outcome {
  const { pipe, run } = frame;
  const { from, batch_over: list, batch_as: item, result } = step;
  // The count that a controller is asked for goes to every step that asks for none.
  const { nb_output, multiple_output } = (step.nb_output ?? step.multiple_output) === undefined ? frame.request : step;
  if (from !== undefined) return { output: read(pipe, from, memory, within(place, "from")) };
  const callee = calleeOf(pipe, step.pipe);
  if (list === undefined || item === undefined)
    return run.call(callee, memory, { nb_output, multiple_output, result, place });
  return {
    output: batched(frame, callee, { list, item }, read(pipe, list, memory, within(place, "batch_over")), memory, {
      place,
      result,
    }),
  };
}

export function runSequence(frame: Frame<Pipe<"PipeSequence">>): Outcome {
  const { pipe, run } = frame;
  const stores = new Map<string, Held>();
  const inputs = inputsOf(frame);
  const memory: Reader = { get: (name) => stores.get(name) ?? inputs.get(name) };
  const { steps } = pipe.blueprint;
  let output: Held = { absent: "skipped" };
  for (const [index, step] of steps.entries()) {
    const outcome = runStep(frame, step, memory, within(pipe.place, "steps", index));
    output = outcome.output;
    for (const [name, held] of outcome.stores ?? []) stores.set(name, held);
    // Validation has found any read of an unstored name, so elsewhere storing it only shows the value.
    const isStored = !outcome.unnamed || (!run.validating && !memory.get(step.result ?? ""));
    if (step.result !== undefined && isStored) stores.set(step.result, output);
    // The runtime keeps each pipe's output under this name, whatever an input put there.
    if (step.pipe !== undefined && pipe.inputs.has("main_stuff")) stores.set("main_stuff", output);
  }
  return { output, stores, unnamed: true };
}

export function runBatch(frame: Frame<Pipe<"PipeBatch">>): Outcome {
  const { pipe } = frame;
  const { branch_pipe_code: branch, input_list_name: list, input_item_name: item } = pipe.blueprint;
  const [memory, place] = [inputsOf(frame), within(pipe.place, "branch_pipe_code")];
  const results = batched(frame, calleeOf(pipe, branch), { list, item }, read(pipe, list, memory, place), memory, {
    place,
  });
  return { output: { ...results, concept: pipe.output.concept } };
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
    if (data === undefined || !type || holds(type, data)) continue;
    isWhole = false;
    const [at, wanted] = [within(place, "branches", index), writeType(type)];
    if (Array.isArray(data) !== (type.kind === "list"))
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

export function runParallel(frame: Frame<Pipe<"PipeParallel">>): Outcome {
  const { blueprint, place, output } = frame.pipe;
  const memory = inputsOf(frame);
  const results = new Map(
    blueprint.branches.map((branch, index) => [
      branch.result ?? "",
      runStep(frame, branch, memory, within(place, "branches", index)).output,
    ]),
  );
  const present = [...results].flatMap(([name, held]) => (isStuff(held) ? [[name, held] as const] : []));
  const content = combined(frame, new Map(present.map(([name, stuff]) => [name, stuff.content])));
  const mocked = anyMocked(present.map(([, stuff]) => stuff));
  return {
    output: { concept: output.concept, content, mocked },
    stores: blueprint.add_each_output ? results : undefined,
  };
}
