import type { Json } from "../concepts/data.js";
import { factKeywords } from "../concepts/facts/keywords.js";
import { type Declaration, type Member, type Shape, TIME_PATTERN, type TypeModule } from "./model.js";

/** A keyword with no value is left out when it is written. */
type Schema = { readonly [keyword: string]: Json | Schema | readonly (Json | Schema)[] | undefined };

const PLAIN = {
  boolean: { type: "boolean" },
  any: {},
  date: { type: "string", format: "date" },
  datetime: { type: "string", pattern: String.raw`^\d{4}-\d{2}-\d{2}T${TIME_PATTERN}$` },
  time: { type: "string", pattern: `^${TIME_PATTERN}$` },
};

function schemaOf(shape: Shape): Schema {
  switch (shape.kind) {
    case "named":
      return { $ref: `#/$defs/${encodeURIComponent(shape.declaration.name)}` };
    case "text":
    case "integer":
    case "number":
      return { type: shape.kind === "text" ? "string" : shape.kind, ...factKeywords(shape.facts) };
    case "choices":
      return { enum: shape.choices };
    case "list":
      return { type: "array", items: schemaOf(shape.item), minItems: shape.count, maxItems: shape.count };
    case "dict":
      return { type: "object", additionalProperties: schemaOf(shape.value) };
    case "either":
      return { anyOf: shape.options.map(schemaOf) };
    case "nullable": {
      const schema = schemaOf(shape.value);
      if (shape.value.kind === "choices") return { enum: [...shape.value.choices, null] };
      return typeof schema.type === "string"
        ? { ...schema, type: [schema.type, "null"] }
        : { anyOf: [schema, { type: "null" }] };
    }
    default:
      return PLAIN[shape.kind];
  }
}

const propertyOf = ({ description, shape, fallback, examples }: Member): Schema => ({
  description: description || undefined,
  ...schemaOf(shape),
  default: fallback,
  examples,
});

function definitionOf(declaration: Declaration): Schema {
  const description = declaration.description || undefined;
  if ("shape" in declaration) return { description, ...schemaOf(declaration.shape) };
  const { members, isInputs } = declaration;
  const required = members.flatMap(({ name, isRequired }) => (isRequired ? [name] : []));
  return {
    description,
    type: "object",
    properties: Object.fromEntries(members.map((member) => [member.name, propertyOf(member)])),
    required: required.length > 0 ? required : undefined,
    additionalProperties: isInputs ? false : undefined,
  };
}

export function writeJsonSchema({ notice, declarations }: TypeModule): string {
  const $defs = Object.fromEntries(declarations.map((declaration) => [declaration.name, definitionOf(declaration)]));
  const schema = { $schema: "https://json-schema.org/draft/2020-12/schema", $comment: notice, $defs };
  return `${JSON.stringify(schema, null, 2)}\n`;
}
