import type { Facts } from "../concepts/facts/facts.js";
import type { Format } from "../concepts/facts/formats.js";
import { ecmascriptOf } from "../concepts/pattern/ecmascript.js";
import { docComment, propertyKey, typeScriptFile } from "./comments.js";
import { type Declaration, type Member, type Shape, TIME_PATTERN, type TypeModule } from "./model.js";

const FORMATS: Readonly<Record<Format, string>> = {
  email: "z.email()",
  uri: "z.url()",
  "date-time": "z.iso.datetime({ offset: true })",
  uuid: "z.guid()",
  hostname: "z.hostname()",
  ipv4: "z.ipv4()",
  ipv6: "z.ipv6()",
};

const PLAIN = {
  boolean: "z.boolean()",
  any: "z.unknown()",
  date: "z.iso.date()",
  datetime: "z.iso.datetime({ local: true, offset: true })",
  time: `z.string().regex(/^${TIME_PATTERN}$/)`,
};

const call = (method: string, argument: string | number | bigint | undefined): string =>
  argument === undefined ? "" : `.${method}(${argument})`;

function textSchema({ format, minLength, maxLength, pattern }: Facts): string {
  const source = pattern && ecmascriptOf(pattern, true);
  // A RegExp prints as a literal, with its slashes and line breaks escaped.
  const literal = source === undefined ? undefined : String(new RegExp(source, "u"));
  return (
    (format ? FORMATS[format] : "z.string()") + call("min", minLength) + call("max", maxLength) + call("regex", literal)
  );
}

const bounds = ({ lower, upper }: Facts): string =>
  call(lower?.isExclusive ? "gt" : "min", lower?.value) + call(upper?.isExclusive ? "lt" : "max", upper?.value);

function schemaOf(shape: Shape): string {
  switch (shape.kind) {
    case "named":
      return `${shape.declaration.name}Schema`;
    case "text":
      return textSchema(shape.facts ?? {});
    case "integer":
    case "number":
      return (shape.kind === "integer" ? "z.int()" : "z.number()") + bounds(shape.facts ?? {});
    case "choices":
      return `z.enum([${shape.choices.map((choice) => JSON.stringify(choice)).join(", ")}])`;
    case "list":
      return `z.array(${schemaOf(shape.item)})${call("length", shape.count)}`;
    case "dict":
      return `z.record(z.string(), ${schemaOf(shape.value)})`;
    case "either":
      return `z.union([${shape.options.map(schemaOf).join(", ")}])`;
    case "nullable":
      return `${schemaOf(shape.value)}.nullable()`;
    default:
      return PLAIN[shape.kind];
  }
}

function memberSchema({ shape, isRequired, fallback }: Member): string {
  if (fallback !== undefined) return schemaOf(shape) + call("default", JSON.stringify(fallback));
  if (isRequired) return schemaOf(shape);
  return shape.kind === "nullable" ? `${schemaOf(shape.value)}.nullish()` : `${schemaOf(shape)}.optional()`;
}

const memberLines = (member: Member): string[] => [
  ...docComment(member.description, "  "),
  `  ${propertyKey(member.name)}: ${memberSchema(member)},`,
];

function statement(declaration: Declaration): string[] {
  const { name, description } = declaration;
  const start = `export const ${name}Schema =`;
  // A caller may leave out of its inputs what has a default.
  const typeLine = (side: string): string => `export type ${name} = z.${side}<typeof ${name}Schema>;`;
  if ("shape" in declaration)
    return [...docComment(description, ""), `${start} ${schemaOf(declaration.shape)};`, typeLine("infer")];
  const { members, isInputs } = declaration;
  const opening = `${start} z.${isInputs ? "strictObject" : "object"}({`;
  const body = members.length === 0 ? [`${opening}});`] : [opening, ...members.flatMap(memberLines), "});"];
  return [...docComment(description, ""), ...body, typeLine(isInputs ? "input" : "infer")];
}

export const writeZod = ({ notice, declarations }: TypeModule): string =>
  typeScriptFile(notice, [['import { z } from "zod";'], ...declarations.map(statement)]);
