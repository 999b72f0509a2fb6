import { isPipeOf, type Pipe } from "../library/model.js";
import { stepsOf } from "../library/steps.js";
import { type Body, type Expression, nodesOf, type Statement } from "../template/ast.js";
import { isSteady } from "./steady.js";

/** What a pipe's text shows of the values that matter to it. */
export interface Clues {
  /** No value of its inputs can make it fail or mislead: it only shows them whole. */
  readonly isPlain: boolean;
  /** It goes as it does on mocks, whatever it is given, though what it passes on may matter to another. */
  readonly isSteady: boolean;
  /** It does more with a value than print it. */
  readonly computes: boolean;
  /** It hands parts of its inputs on, so what later pipes compare them with matters too. */
  readonly copies: boolean;
  /** Its templates may hold a test, or read an attached list. */
  readonly tests: boolean;
  /** It puts a list's items in order, which takes two. */
  readonly orders: boolean;
  readonly texts: readonly string[];
  readonly numbers: readonly number[];
}

/** A handful reach each branch that people write. */
const MOST_LITERALS = 16;
const SHOWING = ["format", "tag", "round", "upper", "lower", "trim"];

const ORDERING = ["sort", "min", "max", "groupby"];
const SPLITTING = ["split", "rsplit", "splitlines"];
const DIVIDING = ["/", "//", "%"];

const isWholeInput = (node: Expression): boolean =>
  node.kind === "name" ||
  (node.kind === "filter" && node.of.kind === "name" && ["format", "tag"].includes(node.applied.name));

const showsOnlyInputs = (body: Body): boolean =>
  body.every(
    (node) =>
      node.kind === "text" ||
      (node.kind === "print" && isWholeInput(node.value)) ||
      (node.kind === "if" &&
        showsOnlyInputs(node.otherwise) &&
        node.branches.every(([test, inner]) => test.kind === "name" && showsOnlyInputs(inner))),
  );

/** A prompt with no words of its own. */
function mayBeEmpty(pipe: Pipe): boolean {
  if (!isPipeOf(pipe, "PipeLLM")) return false;
  const body = pipe.templates.find(({ key }) => key === "prompt")?.template.syntax?.body ?? [];
  return !body.some((node) => node.kind === "text" && node.text !== "");
}

function literalsIn(part: Statement | Expression): unknown[] {
  return nodesOf(part).flatMap((node) => (node.kind === "literal" ? [node.value] : []));
}

function cluesFrom(literals: readonly unknown[]): Pick<Clues, "texts" | "numbers"> {
  const texts = literals.filter((value): value is string => typeof value === "string" && value.trim() !== "");
  const numbers = literals.flatMap((value) =>
    typeof value === "boolean" || value === null || value === "" ? [] : [Number(value)],
  );
  const few = <Value>(values: readonly Value[]): Value[] => [...new Set(values)].slice(0, MOST_LITERALS);
  return { texts: few(texts), numbers: few(numbers.filter(Number.isFinite)) };
}

const PLAIN: Clues = {
  isPlain: true,
  isSteady: true,
  computes: false,
  copies: false,
  tests: false,
  orders: false,
  texts: [],
  numbers: [],
};

export function cluesOf(pipe: Pipe): Clues {
  const bodies = pipe.templates.flatMap(({ template }) => (template.syntax ? [template.syntax.body] : []));
  const keys = isPipeOf(pipe, "PipeCondition") ? [...(pipe.blueprint.outcomes?.keys() ?? [])] : undefined;
  const copies =
    pipe.traits.construct(pipe.blueprint) !== undefined ||
    stepsOf(pipe).some(({ from, batch_over: list }) => (from ?? list)?.includes("."));
  const attachesList = [...pipe.inputs.values()].some(
    ({ concept, multiplicity }) =>
      multiplicity === "list" && pipe.traits.attaches.some((kind) => kind === concept.native),
  );
  const mayFailWhole = attachesList || mayBeEmpty(pipe);
  if (!keys && !copies && !mayFailWhole && bodies.every(showsOnlyInputs))
    return bodies.some((body) => body.some(({ kind }) => kind === "if")) ? { ...PLAIN, tests: true } : PLAIN;

  const nodes = bodies.flatMap(nodesOf);
  const computes = nodes.some((node) =>
    node.kind === "filter"
      ? !SHOWING.includes(node.applied.name)
      : !["text", "print", "for", "name", "attribute", "literal"].includes(node.kind),
  );
  const compared = nodes.flatMap((node) => {
    if (node.kind === "binary" && DIVIDING.includes(node.operator) && node.right.kind === "binary")
      return node.right.operator === "-" ? literalsIn(node.right) : [];
    if (node.kind === "attribute" && SPLITTING.includes(node.name)) return ["word"];
    const isSelection = node.kind === "filter" && /^(?:select|reject)/.test(node.applied.name);
    return node.kind === "compare" || node.kind === "test" || node.kind === "call" || isSelection
      ? literalsIn(node)
      : [];
  });
  return {
    isPlain: false,
    isSteady: !copies && !mayFailWhole && isSteady(pipe),
    computes: computes || copies || !!keys,
    copies,
    tests: computes || attachesList,
    orders: nodes.some((node) => node.kind === "filter" && ORDERING.includes(node.applied.name)),
    ...cluesFrom([...(keys ?? []), ...compared]),
  };
}

/** The clues of several pipes, as those of one that copies values for them. */
export function joinedClues(all: readonly Clues[]): Clues {
  return {
    isPlain: false,
    isSteady: false,
    computes: true,
    copies: true,
    tests: true,
    orders: all.some(({ orders }) => orders),
    ...cluesFrom(all.flatMap(({ texts, numbers }) => [...texts, ...numbers])),
  };
}
