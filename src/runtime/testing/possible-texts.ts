import type { ValueType } from "../concepts/concept.js";
import { Content, type Data, type Stuff } from "../concepts/data.js";
import { Mocks } from "../concepts/mocks.js";
import type { Pipe } from "../library/model.js";
import { type Body, type Expression, namesOnPath } from "../template/ast.js";
import { textOf } from "../template/print.js";

const MOST_COMBINATIONS = 1000;

/** Undefined where they are not known. */
type Values = readonly Data[] | undefined;

/** The values of the field at a path, where they are few: a boolean's, or choices. */
function valuesAt(type: ValueType, path: readonly string[]): Data[] | undefined {
  const [name, ...rest] = path;
  if (name === undefined)
    return type.kind === "boolean" ? [true, false] : type.kind === "choices" ? [...type.choices] : undefined;
  const field = type.kind === "concept" ? type.concept.fields.get(name) : undefined;
  const values = field && valuesAt(field.type, rest);
  if (!values || field.required || field.defaultValue !== undefined) return values;
  return rest.length === 0 ? [...values, null] : undefined;
}

function withValue(data: Data, [name, ...rest]: readonly string[], value: Data): Data {
  if (name === undefined || !(data instanceof Content)) return value;
  return new Content(
    data.concept,
    new Map(data.fields).set(name, withValue(data.fields.get(name) ?? null, rest, value)),
  );
}

/** Renders the expression on every combination of what it reads, where each has few values. */
function renderedTexts({ templates: [expression], inputs }: Pipe): Set<string> | undefined {
  if (!expression) return undefined;
  const mocks = new Mocks();
  const paths = new Map(expression.template.reads.map(({ path }) => [path.join("."), path]));
  let memories = [new Map<string, Stuff>()];
  for (const [name, ...fields] of paths.values()) {
    const slot = inputs.get(name);
    if (slot?.multiplicity !== "single" || slot.presence === "optional") return undefined;
    const { concept } = slot;
    const values = valuesAt({ kind: "concept", concept }, fields);
    if (!values || values.length * memories.length > MOST_COMBINATIONS) return undefined;
    memories = memories.flatMap((memory) =>
      values.map((value) => {
        const content = withValue(memory.get(name)?.content ?? mocks.content(concept), fields, value) as Content;
        return new Map(memory).set(name, { concept, content });
      }),
    );
  }
  const renderings = memories.map((stuffs) => expression.template.render({ stuffs }));
  return new Set(renderings.flatMap((rendering) => (rendering.ok ? rendering.text : [])));
}

function either(alternatives: readonly Values[]): Values {
  return alternatives.includes(undefined) ? undefined : [...new Set(alternatives.flatMap((values) => values ?? []))];
}

/** All that an expression may give, told from its form alone: a comparison gives true or false, whatever it compares. */
function valuesOf(node: Expression, pipe: Pipe): Values {
  switch (node.kind) {
    case "literal":
      return typeof node.value === "number" ? undefined : [node.value];
    case "compare":
    case "test":
      return [true, false];
    case "unary":
      return node.operator === "not" ? [true, false] : undefined;
    case "binary":
      return ["and", "or"].includes(node.operator)
        ? either([valuesOf(node.left, pipe), valuesOf(node.right, pipe)])
        : undefined;
    case "conditional":
      return either([valuesOf(node.chosen, pipe), node.otherwise ? valuesOf(node.otherwise, pipe) : [""]]);
    default: {
      const [name = "", ...fields] = namesOnPath(node) ?? [];
      const slot = pipe.inputs.get(name);
      if (slot?.multiplicity !== "single" || slot.presence === "optional") return undefined;
      return valuesAt({ kind: "concept", concept: slot.concept }, fields);
    }
  }
}

function formTexts(body: Body, pipe: Pipe): Values {
  let texts = [""];
  for (const node of body) {
    let parts: Values;
    if (node.kind === "text") parts = [node.text];
    if (node.kind === "print") parts = valuesOf(node.value, pipe);
    if (node.kind === "if")
      parts = either(
        [...node.branches.map(([, inner]) => inner), node.otherwise].map((inner) => formTexts(inner, pipe)),
      );
    if (!parts || parts.length * texts.length > MOST_COMBINATIONS) return undefined;
    texts = texts.flatMap((text) => parts.map((part) => text + textOf(part)));
  }
  return texts;
}

/** A condition's expression gives no text but these. Undefined where that is not known. */
export function possibleTexts(condition: Pipe): Set<string> | undefined {
  const body = condition.templates[0]?.template.syntax?.body;
  const texts = renderedTexts(condition) ?? (body && formTexts(body, condition));
  return texts && new Set([...texts].map(textOf));
}
