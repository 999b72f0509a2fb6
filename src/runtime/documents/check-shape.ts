import type { z } from "zod/v3";
import type { Schema, ShapeIssue } from "../../schemas/building-blocks.js";
import { isTable, type TomlPath } from "../../schemas/toml.js";
import { BUNDLE_SHAPE, type ShapeKinds } from "../diagnostics/catalogue/shape.js";
import type { Report } from "../diagnostics/diagnostic.js";
import { keyWithin, type Place, within } from "../text/place.js";
import { nearestNames } from "../text/suggest.js";
import { listNames } from "../text/wording.js";

export interface Subject {
  /** As it starts a sentence: `Pipe 'x'`. */
  readonly owner: string;
  readonly place: Place;
  readonly report: Report;
  readonly kinds?: ShapeKinds;
}

const TYPE_NAMES: Readonly<Record<string, string>> = { array: "an array", object: "a table" };

export function valueAt(data: unknown, path: TomlPath): unknown {
  let value = data;
  for (const key of path) {
    value =
      typeof value === "object" && value !== null && Object.hasOwn(value, key) ? Reflect.get(value, key) : undefined;
  }
  return value;
}

function describe(value: unknown): string {
  if (typeof value === "string") return `"${value.slice(0, 60)}"`;
  if (Array.isArray(value)) return "an array";
  return value instanceof Date ? "a date or time" : isTable(value) ? "a table" : String(value);
}

function expectation(issue: z.ZodIssue): string {
  if (issue.code === "custom") return String(issue.params?.expected);
  if (issue.code === "invalid_enum_value") return listNames(issue.options.map(String), "or");
  if (issue.code !== "invalid_type") return issue.message;
  return issue.expected.includes("|")
    ? `one of ${issue.expected}`
    : (TYPE_NAMES[issue.expected] ?? `a ${issue.expected}`);
}

const knownKeysOf = (issue: z.ZodIssue): readonly string[] | undefined => {
  const params = issue.code === "custom" ? (issue.params as ShapeIssue) : undefined;
  return params && "knownKeys" in params ? params.knownKeys : undefined;
};

function copyOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyOf);
  return isTable(value) ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copyOf(item)])) : value;
}

/** Reports each unknown key, and gives the data as it was probably meant, so that one slip hides no other fault. */
function withoutUnknownKeys(data: unknown, issues: readonly z.ZodIssue[], subject: Subject): unknown {
  const { owner, place, report, kinds = BUNDLE_SHAPE } = subject;
  const mended = copyOf(data);
  for (const issue of issues) {
    const known = knownKeysOf(issue);
    const holder = valueAt(mended, issue.path.slice(0, -1));
    if (!known || !isTable(holder)) continue;
    const key = String(issue.path.at(-1));
    const suggestions = nearestNames(key, known).filter((name) => !Object.hasOwn(holder, name));
    report(kinds.unknownKey.at(keyWithin(place, ...issue.path), { owner, key, known, suggestions }));
    const [meant] = suggestions;
    if (meant !== undefined) Reflect.set(holder, meant, holder[key]);
    delete holder[key];
  }
  return mended;
}

/** The data as the schema reads it, or undefined where a value is missing or wrong. Every fault is reported. */
export function checkShape<Output>(schema: Schema<Output>, data: unknown, subject: Subject): Output | undefined {
  const parsed = schema.safeParse(data);
  if (parsed.success) return parsed.data;
  const { issues } = parsed.error;
  if (issues.some(knownKeysOf)) return checkShape(schema, withoutUnknownKeys(data, issues, subject), subject);

  const { owner, place, report, kinds = BUNDLE_SHAPE } = subject;
  for (const issue of issues) {
    const value = valueAt(data, issue.path);
    const key = (issue.path.length > 0 ? issue.path : place.path).join(".");
    const at = within(place, ...issue.path);
    const options = issue.code === "invalid_enum_value" ? issue.options.map(String) : [];
    const suggestions = typeof value === "string" ? nearestNames(value, options) : [];
    if (value === undefined) report(kinds.missingKey.at(at, { owner, key }));
    else
      report(
        kinds.wrongValue.at(at, { owner, key, expected: expectation(issue), found: describe(value), suggestions }),
      );
  }
  return undefined;
}
