import type { Concept, ValueType } from "../concept.js";
import { Content, type Data } from "../data.js";
import { search } from "../pattern/search.js";
import type { Pattern } from "../pattern/tree.js";
import { FORMATS, type Format } from "./formats.js";

export interface Bound {
  readonly value: number | bigint;
  readonly isExclusive: boolean;
}

/** What standard 9.2 says of a field's or an input's value. They are checked already: some value meets them all. */
export interface Facts {
  readonly lower?: Bound | undefined;
  readonly upper?: Bound | undefined;
  readonly minLength?: number | undefined;
  readonly maxLength?: number | undefined;
  readonly pattern?: Pattern | undefined;
  readonly format?: Format | undefined;
  /** An input's. A field's choices are its type. */
  readonly choices?: readonly string[] | undefined;
  readonly unit?: string | undefined;
  readonly aggregate?: string | undefined;
  readonly examples?: readonly Data[] | undefined;
  /** A value that meets them, found once, when the method loads. */
  readonly sample?: Data | undefined;
}

/** The kinds of value that take facts. Each is also the name of the field in which a native holds such a value. */
export type ValueClass = "text" | "number" | "date" | "time";

const CLASS_OF: Readonly<Record<string, ValueClass>> = {
  text: "text",
  Text: "text",
  Markdown: "text",
  integer: "number",
  number: "number",
  Number: "number",
  date: "date",
  datetime: "date",
  Date: "date",
  time: "time",
  Time: "time",
};

export const conceptClassOf = ({ native }: Concept): ValueClass | undefined => CLASS_OF[native ?? ""];

export const valueClassOf = (type: ValueType): ValueClass | undefined =>
  type.kind === "concept" ? conceptClassOf(type.concept) : CLASS_OF[type.kind];

/** The text, number, date or time that facts are about, out of the native that may hold it. */
export const plainValueOf = (data: Data): Data =>
  data instanceof Content ? (data.fields.get(conceptClassOf(data.concept) ?? "") ?? null) : data;

function numberBreach(value: number | bigint, { lower, upper }: Facts): string | undefined {
  if (lower && !(lower.isExclusive ? value > lower.value : value >= lower.value))
    return `must be ${lower.isExclusive ? "more than" : "at least"} ${lower.value}`;
  if (upper && !(upper.isExclusive ? value < upper.value : value <= upper.value))
    return `must be ${upper.isExclusive ? "less than" : "at most"} ${upper.value}`;
  return undefined;
}

function textBreach(text: string, { minLength, maxLength, pattern, format, choices }: Facts): string | undefined {
  if (choices && !choices.includes(text))
    return `must be one of ${choices.map((one) => JSON.stringify(one)).join(", ")}`;
  if (minLength !== undefined || maxLength !== undefined) {
    const length = text.replace(/[\u{10000}-\u{10ffff}]/gu, "_").length;
    if (length < (minLength ?? 0)) return `must have a length of at least ${minLength} (not ${length})`;
    if (length > (maxLength ?? Infinity)) return `must have a length of at most ${maxLength} (not ${length})`;
  }
  if (format && !FORMATS[format].accepts(text)) return `must be ${FORMATS[format].name}`;
  if (!pattern) return undefined;
  const answer = search(pattern, text);
  const demand = `must match the pattern ${pattern.source.slice(0, 120)}`;
  if (answer === "stopped") return `${demand} (the search was stopped, as it takes too long)`;
  return answer === "found" ? undefined : demand;
}

/** The first demand that a value fails, as "must be …". */
export function breachOf(data: Data, facts: Facts): string | undefined {
  const value = plainValueOf(data);
  if (typeof value === "string") return textBreach(value, facts);
  return typeof value === "number" || typeof value === "bigint" ? numberBreach(value, facts) : undefined;
}
