import type { ValueType } from "../concepts/concept.js";
import { scalarText } from "../concepts/text.js";
import { isPipeOf, type Pipe } from "../library/model.js";
import type { Body, Expression } from "../template/ast.js";

/** By name, the type of each input and of each loop's item. */
type Types = (name: string) => ValueType | undefined;

/** Filters that take any value that is set. */
const SHOWING = ["format", "tag", "upper", "lower", "trim"];

/** The type of a path whose every field is always set. Undefined for any other expression. */
function sureType(node: Expression, types: Types): ValueType | undefined {
  if (node.kind === "name") return types(node.name);
  const holder = node.kind === "attribute" ? sureType(node.of, types) : undefined;
  const field = holder?.kind === "concept" && node.kind === "attribute" && holder.concept.fields.get(node.name);
  return field && (field.required || field.defaultValue !== undefined) ? field.type : undefined;
}

function showsSurely(node: Expression, types: Types): boolean {
  if (node.kind !== "filter") return sureType(node, types) !== undefined;
  const { name, args } = node.applied;
  const hasPlainArguments =
    args.named.size === 0 &&
    !args.spread &&
    !args.spreadNamed &&
    args.positional.every(({ kind }) => kind === "literal");
  if (!hasPlainArguments) return false;
  return name === "round"
    ? sureType(node.of, types)?.kind === "number"
    : SHOWING.includes(name) && showsSurely(node.of, types);
}

function runsSurely(body: Body, types: Types): boolean {
  return body.every((node) => {
    if (node.kind === "text") return true;
    if (node.kind === "print") return showsSurely(node.value, types);
    if (node.kind === "if")
      return (
        node.otherwise.length === 0 &&
        node.branches.every(([test, inner]) => test.kind === "name" && runsSurely(inner, types))
      );
    if (node.kind !== "for" || node.filter || node.otherwise.length > 0) return false;
    const list = sureType(node.over, types);
    return list?.kind === "list" && runsSurely(node.body, (name) => (name === node.target ? list.item : types(name)));
  });
}

function typesIn({ inputs }: Pipe): Types {
  return (name) => {
    const slot = inputs.get(name);
    const item: ValueType | undefined = slot && { kind: "concept", concept: slot.concept };
    return item && slot?.multiplicity !== "single" ? { kind: "list", item } : item;
  };
}

/** Each value has its way, and every way leaves the same kind of result and nothing else. */
function routesSurely(pipe: Pipe & Pipe<"PipeCondition">): boolean {
  const { outcomes, default_outcome: fallback, add_alias_from_expression_to: alias } = pipe.blueprint;
  const [only, ...others] = pipe.templates[0]?.template.syntax?.body ?? [];
  const type = only?.kind === "print" && others.length === 0 ? sureType(only.value, typesIn(pipe)) : undefined;
  const values =
    type?.kind === "choices" ? type.choices : type?.kind === "boolean" ? [true, false].map(scalarText) : [];
  const hasWay = (value: string): boolean =>
    value !== "" && value !== "None" && (fallback !== "fail" || !!outcomes?.has(value));
  const { concept, multiplicity } = pipe.output;
  const areAlike = pipe.calls.every(
    ({ target }) =>
      target && !target.wiring && target.output.concept === concept && target.output.multiplicity === multiplicity,
  );
  return !alias && values.length > 0 && values.every(hasWay) && areAlike;
}

/**
 * Whether its text shows that a pipe's templates do the same on every answer as on mocks. Most pipes only print required
 * fields, and a method of such pipes needs no search.
 */
export function isSteady(pipe: Pipe): boolean {
  if (isPipeOf(pipe, "PipeCondition")) return routesSurely(pipe);
  const types = typesIn(pipe);
  return pipe.templates.every(({ template }) => template.syntax && runsSurely(template.syntax.body, types));
}
