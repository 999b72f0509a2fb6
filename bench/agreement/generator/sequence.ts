import { structuredConcept } from "./concepts.js";
import { batchStep, callStep, type Step, someList } from "./controllers.js";
import type { Draft } from "./draft.js";
import type { Body, Flow, Request, Value } from "./model.js";
import { NATIVE_OF_FIELD } from "./natives.js";
import { bindablePaths, type Path } from "./paths.js";
import { controllerInputs, findValue, freshValue, someCount } from "./values.js";

function flowAt(root: Value, { field, crossesList, mayBeAbsent }: Path): Flow {
  const isList = root.count !== "one" || crossesList || field.isList;
  return {
    concept: typeof field.holds === "object" ? field.holds : NATIVE_OF_FIELD[field.holds],
    count: isList ? "list" : "one",
    mayBeAbsent: !isList && (mayBeAbsent || root.mayBeAbsent),
  };
}

/** A binding step, or an inline batch over a path. */
function pathStep(draft: Draft, request: Request): Step | undefined {
  const { random } = draft;
  const root =
    request.reads ??
    findValue(draft, request, ({ name, concept }) => bindablePaths(name, concept).length > 0) ??
    freshValue(draft, structuredConcept(draft), someCount(draft, 0.2));
  const paths = bindablePaths(root.name, root.concept).filter(({ field }) => field.holds !== "untyped");
  const path = random.chance(0.88) ? random.pickIfAny(paths) : undefined;
  const flow = path ? flowAt(root, path) : root;
  if (request.single && flow.count !== "one") return undefined;
  if (path && flow.count !== "one" && random.chance(0.5)) return batchStep(draft, request, root, path.text, flow);
  const result = { ...flow, name: draft.name("value") };
  return { keys: { from: path?.text ?? root.name, result: result.name }, reads: [root], result };
}

function someStep(draft: Draft, request: Request): Step {
  const batchShare = request.single ? 0 : !request.reads ? 0.12 : request.reads.count === "one" ? 0 : 0.5;
  if (draft.random.chance(batchShare)) return batchStep(draft, request, someList(draft, request));
  return (draft.random.chance(0.25) && pathStep(draft, request)) || callStep(draft, request);
}

export function sequence(draft: Draft, request: Request): Body {
  const { random } = draft;
  const length = random.pick(request.depth === 0 ? [1, 2, 2, 2, 3, 3] : [1, 2]);
  const made: Value[] = [];
  const steps: Step[] = [];
  const addStep = (reads: Value | undefined): Step => {
    const single = request.single && steps.length === length - 1;
    const step = someStep(draft, { ...request, visible: [...request.visible, ...made], reads, single });
    steps.push(step);
    made.push(step.result, ...(step.leaves ?? []));
    return step;
  };
  let last = addStep(request.reads);
  while (steps.length < length) {
    last = addStep(random.chance(0.8) ? random.pick([last.result, ...(last.leaves ?? [])]) : undefined);
  }
  const { concept } = last.result;
  return {
    type: "PipeSequence",
    inputs: controllerInputs(
      draft,
      steps.flatMap(({ reads }) => reads),
      made,
    ),
    output: { ...last.result, concept: concept.parent && random.chance(0.15) ? concept.parent : concept },
    keys: { steps: steps.map(({ keys }) => keys) },
    storesAs: last.result.name,
  };
}
