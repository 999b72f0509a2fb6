import { conceptWith, kindOf, SAMPLES } from "./concepts.js";
import type { Draft } from "./draft.js";
import { type Body, type Concept, type Field, type Input, type Request, single, type Toml } from "./model.js";
import { directPaths } from "./paths.js";
import { templateOver } from "./templates.js";
import { asInput, valuesToRead } from "./values.js";

/** A field of the output, and how the construct fills it. */
type Filling = readonly [shape: Omit<Field, "name" | "presence">, source: Toml];

const UNWRAPPED = new Map<string | undefined, Field["holds"]>([
  ["Text", "text"],
  ["Markdown", "text"],
  ["Number", "number"],
  ["YesNo", "boolean"],
  ["Date", "date"],
  ["Time", "time"],
  ["JSON", "dict"],
]);

function fillFrom({ random }: Draft, input: Input): Filling {
  const { concept, value } = input;
  const isList = value.count !== "one";
  if (random.chance(0.2)) return [{ holds: "text", isList: false }, { template: templateOver(random, [input]) }];
  const path = isList ? undefined : random.pickIfAny(directPaths(value.name, concept));
  if (
    path &&
    !path.field.isList &&
    ["date", "datetime", "time"].includes(String(path.field.holds)) &&
    random.chance(0.4)
  )
    return [{ holds: "integer", isList: false }, { from: `${path.text}.${random.pick(["year", "day", "hour"])}` }];
  if (path && random.chance(concept.native ? 0.3 : 0.7)) return [path.field, { from: path.text }];
  const key = concept.fields.find((field) => field.holds === "text" && !field.isList);
  if (isList && key && random.chance(0.2)) {
    return [
      { holds: "dict", isList: false },
      { from: value.name, list_to_dict_keyed_by: key.name },
    ];
  }
  const unwrapped = random.chance(0.7) ? UNWRAPPED.get(concept.native) : undefined;
  return [{ holds: unwrapped ?? concept, isList }, { from: value.name }];
}

function fillFixed({ random }: Draft): Filling {
  if (random.chance(0.15)) return [{ holds: "text", isList: false, choices: ["north", "south"] }, "south"];
  const holds = random.pick(["text", "integer", "number", "boolean"] as const);
  const isList = random.chance(0.2);
  return [{ holds, isList }, isList ? [...SAMPLES[holds]] : random.pick(SAMPLES[holds])];
}

function gather(draft: Draft, fillings: readonly Filling[]): readonly [{ holds: Concept; isList: false }, Toml] {
  const named = fillings.map(([shape, source]) => {
    const field: Field = {
      ...shape,
      name: draft.name("field"),
      presence: draft.random.pick(["required", "required", "optional"]),
    };
    return { field, source };
  });
  const unset: Field[] = draft.random.chance(0.2)
    ? [{ name: "spare", holds: "text", isList: false, presence: draft.random.pick(["optional", "default"]) }]
    : [];
  const holds = kindOf(draft, conceptWith(draft, [...named.map(({ field }) => field), ...unset]));
  return [{ holds, isList: false }, Object.fromEntries(named.map(({ field, source }) => [field.name, source]))];
}

export function composeConstruct(draft: Draft, request: Request): Body {
  const inputs = valuesToRead(draft, request).map((value) => asInput(draft, value));
  const fillings = [
    ...inputs.map((input) => fillFrom(draft, input)),
    ...draft.random.times(0, 1, () => fillFixed(draft)),
  ];
  const [{ holds }, construct] = gather(
    draft,
    fillings.map((filling) => (draft.random.chance(0.15) ? gather(draft, [filling]) : filling)),
  );
  return { type: "PipeCompose", inputs, output: single(holds), keys: { construct } };
}
