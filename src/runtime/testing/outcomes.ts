import type { ValueType } from "../concepts/concept.js";
import { Content, type Data, type Stuff } from "../concepts/data.js";
import { Mocks } from "../concepts/mocks.js";
import { isPipeOf, type Pipe } from "../library/model.js";
import { keyWithin, type Place } from "../text/place.js";
import { listNames } from "../text/wording.js";

const MOST_COMBINATIONS = 1000;

/** One way out of a condition. */
export interface Branch {
  readonly condition: Pipe;
  /** Undefined for the default. */
  readonly key: string | undefined;
  /** A pipe's reference, `fail` or `continue`. */
  readonly target: string;
  readonly place: Place;
  /** Why no value can take it, where that is certain. */
  readonly impossibility: string | undefined;
}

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

/** Every text that a condition's expression can give. Undefined unless all that it reads has few values. */
function textsOf({ templates: [expression], inputs }: Pipe): Set<string> | undefined {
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

const known = new WeakMap<Pipe, readonly Branch[]>();

/** In the order written, the default last. None for a pipe that is no condition. */
export function branchesOf(condition: Pipe): readonly Branch[] {
  if (!isPipeOf(condition, "PipeCondition")) return [];
  const earlier = known.get(condition);
  if (earlier) return earlier;
  const { outcomes = new Map<string, string>(), default_outcome: fallback } = condition.blueprint;
  const texts = textsOf(condition);
  const only = texts && `The expression can give only ${listNames(texts)}.`;
  const keyed = [...outcomes].map(([key, target]) => ({
    condition,
    key,
    target,
    place: keyWithin(condition.place, "outcomes", key),
    impossibility: texts?.has(key) ? undefined : only,
  }));
  const impossibility = [...(texts ?? [])].every((text) => outcomes.has(text)) ? only : undefined;
  const place = keyWithin(condition.place, "default_outcome");
  const branches = [...keyed, { condition, key: undefined, target: fallback, place, impossibility }];
  known.set(condition, branches);
  return branches;
}

export const branchOf = ({ pipe, key }: { pipe: Pipe; key: string | undefined }): Branch | undefined =>
  branchesOf(pipe).find((branch) => branch.key === key);
