import { isTable, type TomlTable } from "../../schemas/toml.js";
import { toData, toJson } from "../concepts/data.js";
import { valueAt } from "../documents/check-shape.js";
import { parseToml } from "../documents/parse-toml.js";
import type { SourceFile } from "../text/source.js";
import { applySplices } from "../text/splice.js";
import { type Edit, splicesFor } from "../toml/edit.js";
import { outlineOf } from "../toml/outline.js";

const STAMP_LENGTH = 12;

const withSortedKeys = (_key: string, value: unknown): unknown =>
  isTable(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;

/** A hash of what a case says, whatever its layout. A generated case holds its own, which shows that nobody changed it. */
export function stampOf({ generated: _, ...fields }: TomlTable): string {
  const text = JSON.stringify(toJson(toData(fields)), withSortedKeys);
  return process.getBuiltinModule("node:crypto").createHash("sha256").update(text).digest("hex").slice(0, STAMP_LENGTH);
}

/** None, where the file does not parse. */
export function tablesOfCases(file: SourceFile): unknown[] {
  const cases = valueAt(
    parseToml(file, () => {}),
    ["case"],
  );
  return Array.isArray(cases) ? cases : [];
}

export const isAsGenerated = (one: unknown): boolean =>
  isTable(one) && one.generated !== undefined && one.generated === stampOf(one);

/** A test file's text after a rename, in which the cases that were as generated still count as such. */
export function restamped(before: SourceFile, text: string): string {
  const after = { name: before.name, text };
  const [old, renamed] = [tablesOfCases(before), tablesOfCases(after)];
  const edits = renamed.flatMap((one, index): Edit[] =>
    isTable(one) && isAsGenerated(old[index]) && !isAsGenerated(one)
      ? [{ op: "set", path: ["case", index, "generated"], value: stampOf(one) }]
      : [],
  );
  return edits.length > 0 ? applySplices(text, splicesFor(outlineOf(after), edits)) : text;
}
