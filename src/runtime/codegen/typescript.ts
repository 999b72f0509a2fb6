import { factKeywords } from "../concepts/facts/keywords.js";
import { docComment, propertyKey, typeScriptFile } from "./comments.js";
import type { Declaration, Member, Shape, TypeModule } from "./model.js";

const MOMENT_FORMATS: Partial<Record<Shape["kind"], string>> = { date: "date", datetime: "date-time", time: "time" };

/** It names no global type, since a concept may be called `Record` or `Array`. */
function typeOf(shape: Shape): string {
  switch (shape.kind) {
    case "named":
      return shape.declaration.name;
    case "choices":
      return shape.choices.map((choice) => JSON.stringify(choice)).join(" | ");
    case "list":
      return shape.item.kind === "choices" ? `(${typeOf(shape.item)})[]` : `${typeOf(shape.item)}[]`;
    case "dict":
      return `{ [key: string]: ${typeOf(shape.value)} }`;
    case "either":
      return shape.options.map(typeOf).join(" | ");
    case "nullable":
      return `${typeOf(shape.value)} | null`;
    case "integer":
    case "number":
      return "number";
    case "boolean":
      return "boolean";
    case "any":
      return "unknown";
    default:
      return "string";
  }
}

/** What a type cannot say is left to tags, by the names that JSON Schema has for them. */
function tagsOf({ shape: whole, fallback, examples = [] }: Member): string[] {
  const shape = whole.kind === "nullable" ? whole.value : whole;
  const count = shape.kind === "list" ? shape.count : undefined;
  const tags = {
    ...(shape.kind === "integer" && { integer: "" }),
    format: MOMENT_FORMATS[shape.kind],
    ...factKeywords("facts" in shape ? shape.facts : undefined),
    minItems: count,
    maxItems: count,
    examples: undefined,
    default: JSON.stringify(fallback),
  };
  const stated = Object.entries(tags).filter(([, value]) => value !== undefined);
  return [
    ...stated.map(([tag, value]) =>
      `@${tag} ${String(value).replace(/[\r\n]/g, (mark) => JSON.stringify(mark).slice(1, -1))}`.trimEnd(),
    ),
    ...examples.map((example) => `@example ${JSON.stringify(example)}`),
  ];
}

const memberLines = (member: Member): string[] => [
  ...docComment(member.description, "  ", tagsOf(member)),
  `  ${propertyKey(member.name)}${member.isRequired ? "" : "?"}: ${typeOf(member.shape)};`,
];

function statement(declaration: Declaration): string[] {
  const { name, description } = declaration;
  const comment = docComment(description, "");
  if ("shape" in declaration) return [...comment, `export type ${name} = ${typeOf(declaration.shape)};`];
  if (declaration.members.length === 0) return [...comment, `export type ${name} = { [key: string]: never };`];
  return [...comment, `export interface ${name} {`, ...declaration.members.flatMap(memberLines), "}"];
}

export const writeTypeScript = ({ notice, declarations }: TypeModule): string =>
  typeScriptFile(notice, declarations.length > 0 ? declarations.map(statement) : [["export {};"]]);
