import type { Concept, Slot, ValueType } from "../concepts/concept.js";
import { type Json, toJson } from "../concepts/data.js";
import { conceptClassOf, type Facts } from "../concepts/facts/facts.js";
import { factKeywords } from "../concepts/facts/keywords.js";
import type { Pipe } from "../library/model.js";

type JsonSchema = Record<string, Json>;

const PLAIN: Readonly<Record<string, JsonSchema>> = {
  text: { type: "string" },
  integer: { type: "integer" },
  number: { type: "number" },
  boolean: { type: "boolean" },
  date: { type: "string", format: "date" },
  time: { type: "string", format: "time" },
  datetime: { type: "string", format: "date-time" },
};

function typeSchema(type: ValueType, facts?: Facts): JsonSchema {
  if (type.kind === "concept") return conceptSchema(type.concept, facts);
  if (type.kind === "choices") return { type: "string", enum: [...type.choices] };
  if (type.kind === "list") return { type: "array", items: typeSchema(type.item) };
  return type.kind === "dict"
    ? { type: "object", additionalProperties: typeSchema(type.value) }
    : { ...PLAIN[type.kind], ...factKeywords(facts) };
}

/** `held` are the facts of the text or the number that a native holds. */
function conceptSchema(concept: Concept, held?: Facts): JsonSchema {
  const { description, fields, native } = concept;
  if (native === "Anything" || native === "Dynamic") return { description };
  const properties = [...fields.values()].map(({ name, type, description, defaultValue, facts }) => [
    name,
    {
      ...typeSchema(type, name === conceptClassOf(concept) ? held : facts),
      description,
      ...(defaultValue === undefined ? {} : { default: toJson(defaultValue) }),
    },
  ]);
  const required = [...fields.values()].filter((field) => field.required).map(({ name }) => name);
  return { type: "object", description, properties: Object.fromEntries(properties), required };
}

function envelopeSchema({ concept, multiplicity, facts, description = concept.description }: Slot): JsonSchema {
  const one = { ...conceptSchema(concept, facts), description };
  const count: JsonSchema = typeof multiplicity === "number" ? { minItems: multiplicity, maxItems: multiplicity } : {};
  const content = multiplicity === "single" ? one : { type: "array", items: one, ...count };
  return {
    type: "object",
    properties: { concept: { type: "string", default: concept.ref }, content },
    required: ["concept", "content"],
  };
}

/** The JSON Schema of a pipe's inputs file, in the form that the template has. */
export function inputsSchema({ inputs }: Pipe): JsonSchema {
  return {
    type: "object",
    properties: Object.fromEntries([...inputs].map(([name, slot]) => [name, envelopeSchema(slot)])),
    required: [...inputs].filter(([, { presence }]) => presence !== "optional").map(([name]) => name),
    additionalProperties: false,
  };
}
