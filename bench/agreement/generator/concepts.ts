import { TomlDate } from "smol-toml";
import { type Draft, HINTS } from "./draft.js";
import type { Concept, Field, Scalar, Table, Toml } from "./model.js";
import { ALL_NATIVES, NATIVES } from "./natives.js";

export const SAMPLES: Readonly<Record<Scalar, readonly Toml[]>> = {
  text: ["calm", ""],
  integer: [0, 12],
  number: [2.5, 3],
  boolean: [true, false],
  date: [new TomlDate("2026-03-09")],
  datetime: [new TomlDate("2026-03-09T10:15:00Z"), new TomlDate("2026-03-09T10:15:00")],
  time: [new TomlDate("10:15:00")],
};

const SCALARS = ["text", "text", "text", ...Object.keys(SAMPLES)] as Scalar[];
const UNREFINABLE = ["Anything", "Dynamic", "Composite"];

function makeField(draft: Draft, depth: number): Field {
  const { random } = draft;
  const name = draft.name("field");
  const presence = random.pick(["required", "required", "required", "optional", "optional", "default"] as const);
  const kind = random.weighted([
    [10, "scalar"],
    [2, "choices"],
    [depth < 2 ? 4 : 0, "concept"],
    [1, "dict"],
    [1, "untyped"],
  ] as const);
  if (kind === "choices") return { name, presence, holds: "text", isList: false, choices: ["north", "south"] };
  if (kind === "scalar") return { name, presence, holds: random.pick(SCALARS), isList: random.chance(0.15) };
  if (kind !== "concept") return { name, presence, holds: kind, isList: kind === "untyped" };
  const holds = random.chance(0.5) ? structuredConcept(draft, depth + 1) : anyConcept(draft, depth + 1);
  return { name, holds, isList: random.chance(0.4), presence: presence === "default" ? "required" : presence };
}

function defaultOf(draft: Draft, { holds, isList, choices }: Field): Toml {
  if (choices) return draft.random.pick(choices);
  if (holds === "dict") return {};
  if (typeof holds === "object" || holds === "untyped") return [];
  return isList ? [...SAMPLES[holds]] : draft.random.pick(SAMPLES[holds]);
}

function typeKeys(draft: Draft, { holds, isList, choices }: Field, domain: string): Table {
  if (choices) return { choices: [...choices] };
  if (holds === "untyped") return { type: "list" };
  if (holds === "dict") {
    return { type: "dict", key_type: "text", value_type: draft.random.pick(["text", "integer", "number", "Any"]) };
  }
  if (typeof holds === "string") return isList ? { type: "list", item_type: holds } : { type: holds };
  const reference = draft.refer(holds, domain);
  return isList
    ? { type: "list", item_type: "concept", item_concept_ref: reference }
    : { type: "concept", concept_ref: reference };
}

function writeField(draft: Draft, field: Field, domain: string): Toml {
  const keys = typeKeys(draft, field, domain);
  if (keys.type === "text" && field.presence === "required" && draft.random.chance(0.3)) return "A field";
  return {
    ...keys,
    description: "A field",
    ...(field.presence === "required" && { required: true }),
    ...(field.presence === "optional" && draft.random.someOf(0.3, { required: [false] })),
    ...(field.presence === "default" && { default_value: defaultOf(draft, field) }),
    ...draft.random.someOf(0.03, { hints: HINTS }),
  };
}

export function conceptWith(draft: Draft, fields: readonly Field[]): Concept {
  return draft.addConcept({ native: undefined, fields }, (domain) => ({
    description: "A record",
    ...draft.random.someOf(0.03, { hints: HINTS }),
    structure: Object.fromEntries(fields.map((field) => [field.name, writeField(draft, field, domain)])),
  }));
}

function refinementOf(draft: Draft, parent: Concept): Concept {
  return draft.addConcept({ native: parent.native, fields: parent.fields, parent }, (domain) => {
    const implied = parent === NATIVES.Text && draft.random.chance(0.4);
    if (implied) return draft.random.pick<Toml>(["A kind of text", { description: "A kind of text" }]);
    return { description: "A narrower kind", refines: draft.refer(parent, domain) };
  });
}

/** The concept itself, as a rule; else one that refines it. */
export function kindOf(draft: Draft, concept: Concept): Concept {
  if (UNREFINABLE.includes(concept.code) || draft.random.chance(0.75)) return concept;
  return kindOf(draft, refinementOf(draft, concept));
}

export function structuredConcept(draft: Draft, depth = 0): Concept {
  const known = draft.random.pickIfAny(draft.concepts.filter((concept) => concept.native === undefined));
  if (known && draft.random.chance(0.4)) return known;
  const fields = draft.random.times(1, 3, () => makeField(draft, depth));
  return kindOf(draft, conceptWith(draft, fields));
}

export function anyConcept(draft: Draft, depth = 0): Concept {
  const kind = draft.random.weighted([
    [3, "text"],
    [3, "structured"],
    [3, "native"],
  ] as const);
  if (kind === "structured") return structuredConcept(draft, depth);
  return kindOf(draft, kind === "text" ? NATIVES.Text : draft.random.pick(ALL_NATIVES));
}

/** A concept that is easily taken for the given one: its parent, child or sibling, or one with nearly its fields. */
export function relativeOf(draft: Draft, concept: Concept): Concept {
  const { random } = draft;
  const [first, ...rest] = concept.fields;
  if (concept.parent && random.chance(0.6))
    return random.chance(0.5) ? concept.parent : refinementOf(draft, concept.parent);
  if (!first || random.chance(0.3)) return refinementOf(draft, concept);
  const variants: (readonly Field[])[] = [
    concept.fields,
    [...rest, first],
    [{ ...first, presence: first.presence === "required" ? "optional" : "required" }, ...rest],
    [{ name: first.name, presence: first.presence, isList: first.isList, holds: random.pick(SCALARS) }, ...rest],
    [...concept.fields, makeField(draft, 2)],
    [{ name: "held", holds: concept, isList: random.chance(0.3), presence: random.pick(["required", "optional"]) }],
  ];
  return conceptWith(draft, random.pick(variants));
}
