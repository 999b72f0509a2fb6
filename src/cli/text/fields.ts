import { isTable } from "../../schemas/toml.js";
import { hanging, indent, lines, table } from "./layout.js";
import { oneLine } from "./printable.js";
import type { Style } from "./style.js";

const LONGEST_CELL = 60;

const isPlain = (value: unknown): boolean => typeof value !== "object" || value === null;
const isFlat = (value: unknown): boolean => isPlain(value) || (Array.isArray(value) && value.every(isPlain));
const isEmpty = (value: unknown): boolean =>
  value === undefined || (!isPlain(value) && Object.values(value as object).every(isEmpty));

export const labelOf = (name: string): string => name.replaceAll("_", " ");

export function cellOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(cellOf).join(", ");
  if (isTable(value)) return cellOf(Object.entries(value).map(([key, item]) => `${key}: ${cellOf(item)}`));
  return typeof value === "boolean" ? (value ? "yes" : "no") : oneLine(String(value ?? ""));
}

/** Records as a table with a head. A column that no row fills is left out. */
export function records(rows: readonly Record<string, unknown>[], style: Style, columns?: readonly string[]): string {
  const names = (columns ?? [...new Set(rows.flatMap(Object.keys))]).filter((name) =>
    rows.some((row) => !isEmpty(row[name])),
  );
  const head = names.map((name) => style.dim(labelOf(name).toUpperCase()));
  return rows.length === 0 ? "" : table([head, ...rows.map((row) => names.map((name) => cellOf(row[name])))], style);
}

const isWord = (item: unknown): boolean => typeof item === "string" && /^[\w.-]+$/.test(item);

const isRow = (item: unknown): item is Record<string, unknown> =>
  isTable(item) && Object.values(item).every((value) => isFlat(value) && cellOf(value).length <= LONGEST_CELL);

/** Any JSON as an outline. Keys and values are as they are, as they may be a user's. */
export function outline(value: unknown, style: Style): string {
  if (isPlain(value)) return String(value);
  if (Array.isArray(value))
    return value.map((item) => `- ${indent(outline(item, style)).trimStart()}`).join("\n") || "[]";
  const entries = Object.entries(value as object).filter(([, item]) => item !== undefined);
  return entries.map(([key, item]) => labelled(key, outline(item, style), isPlain(item), style)).join("\n") || "{}";
}

function labelled(label: string, text: string, isShort: boolean, style: Style): string {
  const isInline = (isShort && !text.includes("\n")) || text === "[]" || text === "{}";
  return style.cyan(`${label}:`) + (isInline ? ` ${text}` : `\n${indent(text.trimEnd())}`);
}

/** The fields of any result: what is printed of all that a printer does not know. */
export function fields(result: object, style: Style): string {
  const fieldOf = ([name, value]: [string, unknown]): string => {
    if (Array.isArray(value) && value.every(isRow)) return labelled(labelOf(name), records(value, style), false, style);
    if (isTable(value)) return labelled(labelOf(name), outline(value, style), false, style);
    if (Array.isArray(value) && value.every(isWord))
      return hanging(labelled(labelOf(name), cellOf(value), true, style), style);
    const isShort = isFlat(value) && typeof value !== "string" && cellOf(value).length <= LONGEST_CELL;
    return labelled(
      labelOf(name),
      isShort ? cellOf(value) || "none" : outline(value, style),
      isShort || isPlain(value),
      style,
    );
  };
  const entries = Object.entries(result).filter(([name, value]) => name !== "success" && !isEmpty(value));
  return lines(...entries.map(fieldOf));
}
