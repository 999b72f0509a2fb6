import type { Multiplicity } from "../../schemas/names.js";
import type { PipeKind } from "../../schemas/pipe.js";
import type { Stuff } from "../concepts/data.js";
import { unstoredResult } from "../diagnostics/catalogue/flow.js";
import { forcedAbsent } from "../diagnostics/catalogue/operators.js";
import type { Pipe } from "../library/model.js";
import { Scope } from "../library/scope.js";
import { askedMultiplicity, calleeOfStep, rootOf, stepMultiplicity, stepsOf } from "../library/steps.js";
import { runCondition } from "./condition.js";
import { runBatch, runParallel, runSequence } from "./controllers.js";
import { withFileNames } from "./file-names.js";
import { runCompose } from "./operators/compose.js";
import { runDocGen } from "./operators/doc-gen.js";
import { runExtract } from "./operators/extract.js";
import { runFunc } from "./operators/func.js";
import { runImgGen } from "./operators/img-gen.js";
import { runJudge } from "./operators/judge.js";
import { runLlm } from "./operators/llm.js";
import { mockOutput } from "./operators/outputs.js";
import { runSearch } from "./operators/search.js";
import { runStructure } from "./operators/structure.js";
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
  return "output" in result ? result : { output: withFileNames(frame, result) };
}

/** Whether a step under the pipe needs an optional input to be either a value or a known absence. */
function looksUp(pipe: Pipe, name: string, seen = new Set<Pipe>()): boolean {
  if (seen.size === seen.add(pipe).size || !pipe.inputs.has(name)) return false;
  if (pipe.inputs.get(name)?.presence !== "optional") return true;
  const steps = pipe.wiring?.order === "in_turn" ? stepsOf(pipe) : [];
  return (
    steps.some((step) => rootOf(step.from ?? step.batch_over ?? "") === name) ||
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

function nothingOf({ output }: Pipe, multiplicity: Multiplicity): Held {
  return multiplicity === "single" ? { absent: "skipped" } : { concept: output.concept, content: [] };
}

function leftWhenSkipped(pipe: Pipe, known: Map<Pipe, Memory>): Memory {
  const earlier = known.get(pipe);
  if (earlier) return earlier;
  const scope = new Scope<Held>(pipe);
  for (const step of stepsOf(pipe)) {
    const callee = calleeOfStep(pipe, step);
    if (!callee) scope.keep(step, { absent: "skipped" });
    else
      scope.keep(
        step,
        nothingOf(callee, stepMultiplicity(step, callee.output.multiplicity)),
        leftWhenSkipped(callee, known),
      );
  }
  known.set(pipe, scope.left);
  return scope.left;
}

/** All that a skipped pipe would have stored is absent, or an empty list. */
export function skipped(pipe: Pipe, request: Request): Outcome {
  const output = nothingOf(pipe, askedMultiplicity(request, pipe.output.multiplicity));
  return { output, stores: leftWhenSkipped(pipe, new Map()) };
}
