import fc from "fast-check";
import { expect, it } from "vitest";
import { editedFile } from "../../../src/runtime/authoring/edited-sources.js";
import { parseToml } from "../../../src/runtime/documents/parse-toml.js";
import { writeSection } from "../../../src/runtime/toml/write.js";
import { commentsIn, tomlText } from "../../support/toml-text.js";

const edited = (text, ...edits) => editedFile({ name: "t", text }, edits).text;
const read = (text) => parseToml({ name: "t", text }, () => expect.fail(`Not TOML:\n${text}`));
const remove = (...path) => ({ op: "remove", path, withComments: true });
const insert = (value, ...path) => ({ op: "insert", path, value });

const STEPS = "s = [ # all\n  # one\n  1, # first\n  2 # second\n]\n";
const TABLES = "# one\n[[s]]\na = 1\n\n[s.sub]\nb = 1\n\n# two\n[[s]]\na = 2\n\n[z]\n";

it.each([
  ["a = 1\n# far\n\n# near\nb = 2 # beside\nc = 3\n", remove("b"), "a = 1\n# far\n\nc = 3\n"],
  ["# Licence\na = 1\nb = 2\n", remove("a"), "# Licence\nb = 2\n"],
  ['a = """\n# text"""\nb = 2\n', remove("b"), 'a = """\n# text"""\n'],
  ["[a]\n\n# b\n[b] # b\nx = 1\n# y = 2\n\n# c\n[c]\n\n# d\n[b.d]\n", remove("b"), "[a]\n\n# c\n[c]\n"],
  ["[a]\nx = 1\n# b\n[b]\n", remove("a"), "# b\n[b]\n"],
  ["k = 0\n# x\nt.x = 1\nu = 1\nt.y = 2 # y\n", remove("t"), "k = 0\nu = 1\n"],
  ["t = { x = 1, y = 2 } # t\n", remove("t", "y"), "t = { x = 1 } # t\n"],
  [STEPS, remove("s", 0), "s = [ # all\n  2 # second\n]\n"],
  [STEPS, remove("s", 1), "s = [ # all\n  # one\n  1 # first\n]\n"],
  [STEPS, insert(0n, "s", 0), STEPS.replace("  # one", "  0,\n  # one")],
  [STEPS, insert(3n, "s", 2), STEPS.replace("2 # second", "2, # second\n  3")],
  ["s = [1, 3]\n", insert(2n, "s", 1), "s = [1, 2, 3]\n"],
  ["s = []\n", insert(1n, "s", 0), "s = [1]\n"],
  ["[t]\n", insert(1n, "t", "s", 0), "[t]\ns = [1]\n"],
  [TABLES, remove("s", 0), "# two\n[[s]]\na = 2\n\n[z]\n"],
  [TABLES, insert({ a: 9n }, "s", 1), TABLES.replace("# two", "[[s]]\na = 9\n\n# two")],
  [TABLES, insert({ a: 9n }, "s", 2), TABLES.replace("[z]", "[[s]]\na = 9\n\n[z]")],
  ["[t]\n\n[[t.s]]\na = 1\n", remove("t", "s", 0), "[t]\ns = []\n"],
  ["[p.a]\n\n[z]\n", { op: "set", path: ["p", "b"], value: {}, section: "[p.b]\n" }, "[p.a]\n\n[p.b]\n\n[z]\n"],
])("edit %# changes its own lines alone, with either line ending", (before, edit, after) => {
  for (const ending of ["\n", "\r\n"])
    expect(edited(before.replaceAll("\n", ending), edit)).toBe(after.replaceAll("\n", ending));
});

it("refuses to put what is no table among [[tables]]", () => {
  expect(() => edited(TABLES, insert("x", "s", 0))).toThrow("must be a table");
});

const pathsIn = (value, path = []) =>
  typeof value === "object"
    ? Object.entries(value).flatMap(([key, item]) => {
        const inner = [...path, Array.isArray(value) ? Number(key) : key];
        return [inner, ...pathsIn(item, inner)];
      })
    : [];

/** A table that only its keys imply goes with the last of them. */
function withoutEmptyTables(value) {
  if (typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map(withoutEmptyTables);
  const entries = Object.entries(value).map(([key, item]) => [key, withoutEmptyTables(item)]);
  const isEmpty = (item) => typeof item === "object" && !Array.isArray(item) && Object.keys(item).length === 0;
  return Object.fromEntries(entries.filter(([, item]) => !isEmpty(item)));
}

it("in any spelling, an edit does to the text what it would do to the data", () => {
  const action = fc.constantFrom("remove", "set", "before", "after", "section");
  fc.assert(
    fc.property(tomlText(), fc.nat(), action, fc.boolean(), ({ data, text }, place, chosen, withComments) => {
      const paths = pathsIn(data);
      fc.pre(paths.length > 0);
      const path = paths[place % paths.length];
      const [expected, value, last] = [structuredClone(data), { fresh: 1n }, path.at(-1)];
      const parent = path.slice(0, -1).reduce((held, key) => held[key], expected);
      const isItem = typeof last === "number";
      let edit = { op: "set", path, value };
      if (chosen === "remove") {
        edit = { op: "remove", path, withComments };
        if (isItem) parent.splice(last, 1);
        else delete parent[last];
      } else if (chosen === "set") parent[last] = value;
      else if (isItem) {
        const index = chosen === "before" ? last : last + 1;
        edit = insert(value, ...path.slice(0, -1), index);
        parent.splice(index, 0, value);
      } else {
        const key = withComments ? last : "new";
        edit.path = [...path.slice(0, -1), key];
        if (chosen === "section") edit.section = writeSection(edit.path, value, () => false);
        parent[key] = value;
      }
      const after = edited(text, edit);
      expect(withoutEmptyTables(read(after))).toEqual(withoutEmptyTables(expected));
      if (edit.op === "insert" || edit.path.at(-1) === "new") expect(commentsIn(after)).toEqual(commentsIn(text));
    }),
  );
});
