import { anyConcept, conceptWith, structuredConcept } from "./concepts.js";
import type { Draft } from "./draft.js";
import {
  type Body,
  type Field,
  type Flow,
  type Pipe,
  type Request,
  resultOf,
  single,
  type Table,
  type Value,
} from "./model.js";
import { NATIVES } from "./natives.js";
import { directPaths } from "./paths.js";
import { makePipe, makePipeGiving, partOf } from "./pipes.js";
import { controllerInputs, findValue, freshValue, someCount } from "./values.js";

const valuesReadBy = (pipe: Pipe): Value[] => pipe.inputs.map(({ value }) => value);

export function someList(draft: Draft, request: Request): Value {
  const isList = (value: Value) => value.count !== "one";
  if (request.reads && isList(request.reads)) return request.reads;
  return findValue(draft, request, isList) ?? freshValue(draft, anyConcept(draft), someCount(draft, 1));
}

/** A pipe to run on each item of a list: the item's name, what else it reads, and the list that comes out. */
function pipeOverItems(draft: Draft, request: Request, list: Flow) {
  const item: Value = { ...single(list.concept), name: draft.name("value") };
  const pipe = makePipe(draft, partOf(draft, request, { reads: item, single: true }));
  const output: Flow = { ...single(pipe.output.concept), count: "list" };
  return { pipe, item: item.name, shared: valuesReadBy(pipe).filter((value) => value !== item), output };
}

/** A step or a branch, with what it reads and what it stores. */
export interface Step {
  readonly keys: Table;
  readonly reads: readonly Value[];
  readonly result: Value;
  readonly leaves?: readonly Value[];
}

export function callStep(draft: Draft, request: Request): Step {
  const pipe = makePipe(draft, partOf(draft, request, { reads: request.reads, single: request.single }));
  const result = { ...resultOf(pipe), name: pipe.storesAs ?? draft.name("value") };
  const step = {
    keys: { pipe: draft.refer(pipe, request.domain), result: result.name },
    reads: valuesReadBy(pipe),
    result,
    leaves: pipe.leaves ?? [],
  };
  const countable = pipe.type === "PipeLLM" && !request.single && !result.mayBeAbsent;
  if (!countable || draft.random.chance(0.8)) return step;
  const count = draft.random.pick(["list", 2, 3] as const);
  const keys: Table = count === "list" ? { multiple_output: true } : { nb_output: count };
  return { ...step, keys: { ...step.keys, ...keys }, result: { ...result, count } };
}

/** `over` is the list's name, or a path into `root`. */
export function batchStep(draft: Draft, request: Request, root: Value, over = root.name, list: Flow = root): Step {
  const { pipe, item, shared, output } = pipeOverItems(draft, request, list);
  const result = { ...output, name: draft.name("value") };
  const keys = { pipe: draft.refer(pipe, request.domain), batch_over: over, batch_as: item, result: result.name };
  return { keys, reads: [root, ...shared], result };
}

export function batch(draft: Draft, request: Request): Body | undefined {
  if (request.single || request.reads?.count === "one") return undefined;
  const list = someList(draft, request);
  const { pipe, item, shared, output } = pipeOverItems(draft, request, list);
  const keys = {
    branch_pipe_code: draft.refer(pipe, request.domain),
    input_list_name: list.name,
    input_item_name: item,
  };
  return { type: "PipeBatch", inputs: controllerInputs(draft, [list, ...shared]), output, keys };
}

export function parallel(draft: Draft, request: Request): Body {
  const { random } = draft;
  const branches = random.times(1, 2, (index) => {
    const own = { ...request, single: false, reads: index === 0 ? request.reads : undefined };
    return !own.reads && random.chance(0.15) ? batchStep(draft, own, someList(draft, own)) : callStep(draft, own);
  });
  const fields = branches.map(({ result }): Field => {
    const presence = result.mayBeAbsent || random.chance(0.2) ? "optional" : "required";
    return { name: result.name, holds: result.concept, isList: result.count !== "one", presence };
  });
  const addsEach = random.chance(0.5);
  return {
    type: "PipeParallel",
    inputs: controllerInputs(
      draft,
      branches.flatMap(({ reads }) => reads),
    ),
    output: single(random.chance(0.5) ? NATIVES.Composite : conceptWith(draft, fields)),
    keys: { ...(addsEach && { add_each_output: true }), branches: branches.map(({ keys }) => keys) },
    leaves: addsEach ? branches.map(({ result }) => result) : [],
  };
}

function expressionOver({ random }: Draft, { name, concept, count, mayBeAbsent }: Value): Table {
  const path = count === "one" && !mayBeAbsent ? random.pickIfAny(directPaths(name, concept))?.text : undefined;
  const test = path ? random.pick([path, `${path} == 'north'`]) : count === "one" ? name : `${name} | length > 1`;
  return random.pick<Table>([
    { expression: path ?? `'north' if ${test} else 'south'` },
    { expression_template: `{{ ${path ?? `'north' if ${test} else 'south'`} }}` },
    { expression_template: `{% if ${test} %}north{% else %}south{% endif %}` },
  ]);
}

export function condition(draft: Draft, request: Request): Body {
  const { random } = draft;
  const invent = () => freshValue(draft, random.chance(0.6) ? structuredConcept(draft) : anyConcept(draft), "one");
  const subject = request.reads ?? findValue(draft, request, () => true) ?? invent();
  const part = (): Request =>
    partOf(draft, request, { visible: [...request.visible, subject], single: request.single });
  const first = makePipe(draft, part());
  const mixed = first.output.count === "one" && random.chance(0.12);
  const second = () =>
    mixed ? makePipe(draft, { ...part(), single: true }) : makePipeGiving(draft, part(), first.output);
  const pipes = random.chance(0.6) ? [first, second()] : [first];
  const codes = pipes.map((pipe) => draft.refer(pipe, request.domain));
  const other = () => random.pick([...codes, "fail", first.output.count === "one" ? "continue" : "fail"]);
  const [north = other(), south = other()] = codes;
  const fallback = other();
  const mayBeAbsent = [south, fallback].includes("continue") || pipes.some((pipe) => resultOf(pipe).mayBeAbsent);
  return {
    type: "PipeCondition",
    inputs: controllerInputs(draft, [subject, ...pipes.flatMap(valuesReadBy)]),
    output: { ...first.output, ...(mixed && { concept: NATIVES.Anything }), mayBeAbsent },
    keys: {
      ...expressionOver(draft, subject),
      ...random.someOf(0.05, { add_alias_from_expression_to: ["picked"] }),
      default_outcome: fallback,
      outcomes: { north, south },
    },
  };
}
