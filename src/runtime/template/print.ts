import { Content, Moment } from "../concepts/data.js";
import { contentText, escapeHtml, floatText, quoted } from "../concepts/text.js";
import { LIMITS } from "../limits.js";
import { TemplateError } from "./fault.js";
import { checkSize, Input, Instance, isList, Markup, Series, Undefined, type Value } from "./value.js";

/** Joins parts, and stops as soon as they pass the size limit. */
export function joinWithin<Item>(items: Iterable<Item>, separator: string, write: (item: Item) => string): string {
  const parts: string[] = [];
  let size = 0;
  for (const item of items) {
    const part = write(item);
    size += part.length + separator.length;
    checkSize(size);
    parts.push(part);
  }
  return parts.join(separator);
}

export function checkDepth(depth: number): void {
  if (depth > LIMITS.nesting) throw new TemplateError("limit", `it nests deeper than the limit of ${LIMITS.nesting}`);
}

/** As Python's `repr` writes it. */
export function represent(value: Value, depth = 0): string {
  checkDepth(depth);
  const inner = (item: Value): string => represent(item, depth + 1);
  if (typeof value === "string") return quoted(value);
  if (value instanceof Markup) return quoted(value.text);
  if (value instanceof Content) {
    return `${value.concept.code}(${joinWithin(value.fields, ", ", ([name, field]) => `${name}=${inner(field)}`)})`;
  }
  if (isList(value)) return `[${joinWithin(value, ", ", inner)}]`;
  if (value instanceof Series) {
    const items = joinWithin(value.items, ", ", inner);
    return value.kind === "tuple" ? `(${items}${value.items.length === 1 ? "," : ""})` : `[${items}]`;
  }
  if (value instanceof Map) return `{${joinWithin(value, ", ", ([key, item]) => `${inner(key)}: ${inner(item)}`)}}`;
  return textOf(value);
}

/** As `{{ value }}` prints it. */
export function textOf(value: Value): string {
  if (typeof value === "string") return value;
  if (typeof value === "number") return floatText(value);
  if (typeof value === "bigint") return String(value);
  if (typeof value === "boolean") return value ? "True" : "False";
  if (value === null) return "None";
  if (value instanceof Undefined) return "";
  if (value instanceof Markup) return value.text;
  if (value instanceof Moment) return value.iso.replace("T", " ");
  if (value instanceof Input) return contentText(value.stuff.content, "plain");
  if (value instanceof Content) return contentText(value, "plain");
  return value instanceof Instance ? `<${value.kind}>` : represent(value);
}

export const escaped = (value: Value): Markup =>
  value instanceof Markup ? value : new Markup(escapeHtml(textOf(value)));
