import type { PipeKind } from "../../schemas/pipe.js";
import type { Stuff } from "../concepts/data.js";
import { unstoredResult } from "../diagnostics/catalogue/flow.js";
import { forcedAbsent } from "../diagnostics/catalogue/operators.js";
import { isPipeOf, type Pipe } from "../library/model.js";
import { askedMultiplicity } from "../library/steps.js";
import { runCompose } from "./compose.js";
import { runCondition } from "./condition.js";
import { runBatch, runParallel, runSequence } from "./controllers.js";
import {
  mockOutput,
  runDocGen,
  runExtract,
  runFunc,
  runImgGen,
  runJudge,
  runLlm,
  runSearch,
  runStructure,
} from "./operators.js";
import { type Frame, type Held, isStuff, type Memory, type Outcome, type Request, RunFault } from "./run.js";

const RUNNERS: { readonly [Kind in PipeKind]: (frame: Frame<Pipe<Kind>> & Frame) => Stuff | Outcome } = {
  PipeLLM: runLlm,
  PipeCompose: runCompose,
  PipeExtract: runExtract,
  PipeImgGen: runImgGen,
  PipeSearch: runSearch,
  PipeDocGen: runDocGen,
  PipeFunc: runFunc,
  PipeStructure: runStructure,
  PipeJudge: runJudge,
  PipeSignature: (frame) => mockOutput({ ...frame, request: {} }),
  PipeSequence: runSequence,
  PipeParallel: runParallel,
  PipeBatch: runBatch,
  PipeCondition: runCondition,
};

export function execute(frame: Frame): Outcome {
  const runner = RUNNERS[frame.pipe.blueprint.type] as (frame: Frame) => Stuff | Outcome;
  const result = runner(frame);
  return "output" in result ? result : { output: result };
}

/** Whether a step under the pipe needs an optional input to be either a value or a known absence. */
function looksUp(pipe: Pipe, name: string, seen = new Set<Pipe>()): boolean {
  if (seen.size === seen.add(pipe).size || !pipe.inputs.has(name)) return false;
  if (pipe.inputs.get(name)?.presence !== "optional") return true;
  const steps = isPipeOf(pipe, "PipeSequence") ? pipe.blueprint.steps : [];
  return (
    steps.some((step) => (step.from ?? step.batch_over)?.split(".", 1)[0] === name) ||
    pipe.calls.some(({ target }) => target && looksUp(target, name, seen))
  );
}

/** The inputs that are present, or undefined where a plain one is absent, which skips the pipe. */
export function gatherInputs(
  pipe: Pipe,
  memory: Pick<Memory, "get">,
  request: Request,
): Map<string, Stuff> | undefined {
  const inputs = new Map<string, Stuff>();
  let skips = false;
  for (const [name, { presence, place }] of pipe.inputs) {
    const held = memory.get(name);
    if (isStuff(held)) inputs.set(name, held);
    else if (presence === "optional" && (held || !request.place || !looksUp(pipe, name))) continue;
    else if (!held)
      throw new RunFault(
        unstoredResult.at(request.place ?? place, { pipe: String(request.place?.path[1] ?? pipe.code), name }),
      );
    else if (presence === "forced") throw new RunFault(forcedAbsent.at(place, { pipe: pipe.code, name }));
    else skips = true;
  }
  return skips ? undefined : inputs;
}

/** All that a skipped pipe would have stored is absent, or an empty list. */
export function skipped(pipe: Pipe, request: Request, seen = new Set<Pipe>()): Outcome {
  const nothing = ({ output }: Pipe, count: Request, isBatch = false): Held =>
    isBatch || askedMultiplicity(count, output.multiplicity) !== "single"
      ? { concept: output.concept, content: [] }
      : { absent: "skipped" };
  const stores = new Map<string, Held>();
  const exposed = isPipeOf(pipe, "PipeParallel") && pipe.blueprint.add_each_output ? pipe.blueprint.branches : [];
  const steps = isPipeOf(pipe, "PipeSequence") ? pipe.blueprint.steps : exposed;
  const inner = pipe.blueprint.type === "PipeSequence" || pipe.blueprint.type === "PipeCondition" ? pipe.calls : [];
  for (const { target } of inner) {
    if (target && seen.size < seen.add(target).size)
      for (const [name, held] of skipped(target, {}, seen).stores ?? []) stores.set(name, held);
  }
  for (const step of steps) {
    const callee = pipe.callee(step.pipe ?? "");
    if (step.result !== undefined)
      stores.set(step.result, callee ? nothing(callee, step, step.batch_over !== undefined) : { absent: "skipped" });
  }
  return { output: nothing(pipe, request), stores };
}
