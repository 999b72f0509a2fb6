import { isNullTable } from "../../schemas/test-case.js";
import { isTable, type TomlValue } from "../../schemas/toml.js";
import type { DataPath } from "../concepts/conform.js";
import { Content, type Data, Moment, toData } from "../concepts/data.js";
import { nearestNames } from "../text/suggest.js";
import { countOf, listNames } from "../text/wording.js";

export interface Difference {
  readonly path: DataPath;
  /** Follows the value's name in a sentence. */
  readonly problem: string;
  readonly expected: TomlValue;
  readonly actual: Data;
}

/** A plain value stands for a native's first field, as a string does for a Text. */
function plainOf(data: Data): Data {
  if (!(data instanceof Content) || data.concept.native === undefined) return data;
  const [first = null] = data.fields.values();
  return first;
}

function isSame(expected: Data, actual: Data): boolean {
  const comparable = (data: Data): unknown =>
    data instanceof Moment
      ? data.iso
      : typeof data === "bigint" && Number.isSafeInteger(Number(data))
        ? Number(data)
        : data;
  return comparable(expected) === comparable(actual);
}

/** Where the content first lacks what is expected of it. A table names some fields, and a list has all the items. */
export function differenceOf(expected: TomlValue, actual: Data, path: DataPath = []): Difference | undefined {
  const differs = (problem: string, shown = actual): Difference => ({ path, problem, expected, actual: shown });
  if (isNullTable(expected)) return actual === null ? undefined : differs("has a value.");
  if (actual === null) return differs("has no value.");
  if (Array.isArray(expected)) {
    if (!Array.isArray(actual)) return differs("is no list.");
    if (actual.length !== expected.length)
      return differs(`has ${countOf(actual.length, "item")}, not ${expected.length}.`);
    return expected.map((item, at) => differenceOf(item, actual[at] ?? null, [...path, at])).find(Boolean);
  }
  if (isTable(expected)) {
    const fields = actual instanceof Content ? actual.fields : actual;
    if (!(fields instanceof Map)) return differs("has no fields.");
    const stray = Object.keys(expected).find((name) => !fields.has(name));
    if (stray === undefined)
      return Object.entries(expected)
        .map(([name, part]) => differenceOf(part, fields.get(name), [...path, name]))
        .find(Boolean);
    const near = nearestNames(stray, fields.keys());
    return differs(`has no field '${stray}'.${near.length > 0 ? ` Did you mean ${listNames(near, "or")}?` : ""}`);
  }
  const plain = plainOf(actual);
  if (path.length === 0 && typeof expected === "string" && typeof plain === "string")
    return plain.includes(expected) ? undefined : differs("lacks the words that are expected.", plain);
  return isSame(toData(expected), plain) ? undefined : differs("differs.", plain);
}
