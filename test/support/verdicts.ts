import { expect, it } from "vitest";
import { bundle, CONCEPTS } from "./methods.js";
import { inline } from "./project.js";

/** The dotted path of the table that the last of these lines is in, with the index of each array of tables. */
function tableAt(lines) {
  const headers = lines.filter((line) => line.startsWith("["));
  const path = headers.at(-1)?.replaceAll(/^\[+|\]+$/g, "") ?? "";
  const array = headers.findLast(
    (header) => header.startsWith("[[") && `${path}.`.startsWith(`${header.slice(2, -2)}.`),
  );
  if (!array) return path;
  const name = array.slice(2, -2);
  return path.replace(name, `${name}[${headers.filter((header) => header === array).length - 1}]`);
}

/**
 * A location in words: the key on its line, then the word at its column unless that is the key itself, as in
 * `pipe.a.output: Crad`. It reads the text that `bundle` writes, and owes nothing to the product's own locator.
 */
export function placeOf(text, { line, column }) {
  const lines = text.split("\n").slice(0, line);
  const table = tableAt(lines);
  const key = /^(\S+) = /.exec(lines.at(-1))?.[1];
  if (!key) return table;
  const path = table ? `${table}.${key}` : key;
  if (column === 1) return path;
  const [, word] = /^"?([$@]?\w+|[^\w\s"]*)/.exec(lines.at(-1).slice(column - 1));
  return word ? `${path}: ${word}` : path;
}

/** The verdict on these pipes and concepts, with each error and warning also as `error_type at place`. */
export async function verdictOn(pipes, concepts = {}, header = {}) {
  const text = bundle(pipes, { ...CONCEPTS, ...concepts }, header);
  const result = await inline("validate", text);
  const placed = (items = []) => items.map((item) => `${item.error_type} at ${placeOf(text, item.location)}`);
  return { result, errors: placed(result.validation_errors), warnings: placed(result.warnings) };
}

const named = (rows) => rows.map(([name, expected, pipes, concepts]) => ({ name, expected, pipes, concepts }));

/** Each row is a name, the whole list of errors, the pipes, and any concepts beyond `CONCEPTS`. */
export function refuses(...rows) {
  it.each(named(rows))("refuses $name", async ({ expected, pipes, concepts }) => {
    const { result, errors } = await verdictOn(pipes, concepts);
    expect(errors).toEqual(expected);
    expect(result).toMatchObject({ success: false, is_valid: false });
    for (const { hint } of result.validation_errors) expect(hint).toMatch(/\w/);
  });
}

/** Each row is a name, the whole list of warnings, the pipes, and any concepts beyond `CONCEPTS`. */
export function passes(...rows) {
  it.each(named(rows))("passes $name", async ({ expected, pipes, concepts }) => {
    const { result, errors, warnings } = await verdictOn(pipes, concepts);
    expect({ errors, warnings }).toEqual({ errors: [], warnings: expected });
    expect(result.is_valid).toBe(true);
  });
}
