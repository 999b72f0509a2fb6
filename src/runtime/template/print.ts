import { Content, Moment } from "../concepts/data.js";
import { contentText } from "../concepts/layout/index.js";
import { momentRepresentation, pythonIso } from "../concepts/moments.js";
import { escapeHtml, quoted, scalarText } from "../concepts/text.js";
import { classNameOf } from "../concepts/writing.js";
import { LIMITS } from "../limits.js";
import { TemplateError } from "./fault.js";
import {
  checkSize,
  DictView,
  Input,
  Instance,
  isList,
  Markup,
  markdownIn,
  Series,
  Undefined,
  type Value,
} from "./value.js";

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

/**
 * As Python's `repr` writes it.
 * @quirk python-representations: The reference prints a list or a dict in a field as Python does, class names and all.
 */
export function represent(value: Value, depth = 0): string {
  checkDepth(depth);
  const inner = (item: Value): string => represent(item, depth + 1);
  if (typeof value === "string") return quoted(value);
  if (value instanceof Markup) return quoted(value.text);
  if (value instanceof Moment) return momentRepresentation(value);
  if (value instanceof Input) return `StuffArtefact(${value.name})`;
  if (value instanceof Content) {
    return `${classNameOf(value.concept)}(${joinWithin(value.fields, ", ", ([name, field]) => `${name}=${inner(field)}`)})`;
  }
  if (isList(value)) return `[${joinWithin(value, ", ", inner)}]`;
  if (value instanceof Series) {
    const items = joinWithin(value.items, ", ", inner);
    if (value.kind === "tuple") return `(${items}${value.items.length === 1 ? "," : ""})`;
    if (value.kind !== "view") return "<generator object>";
    return value instanceof DictView ? `dict_${value.part}([${items}])` : `[${items}]`;
  }
  if (value instanceof Map) return `{${joinWithin(value, ", ", ([key, item]) => `${inner(key)}: ${inner(item)}`)}}`;
  return textOf(value);
}

/** As `{{ value }}` prints it. */
export function textOf(value: Value): string {
  if (typeof value !== "object" || value === null) return scalarText(value);
  if (value instanceof Undefined) return "";
  if (value instanceof Markup) return value.text;
  if (value instanceof Moment) return pythonIso(value).replace("T", " ");
  if (value instanceof Input) return contentText(value.stuff.content, "plain");
  if (value instanceof Content) return contentText(value, "plain");
  return value instanceof Instance ? value.text : represent(value);
}

/** @quirk markdown-in-html: In an HTML template the reference converts a Markdown value, and escapes an Html one. */
export function escaped(value: Value): Markup {
  if (value instanceof Markup) return value;
  const markdown = markdownIn(value);
  return new Markup(markdown ? contentText(markdown, "html") : escapeHtml(textOf(value)));
}
