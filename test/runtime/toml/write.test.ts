import fc from "fast-check";
import { expect, it } from "vitest";
import { editedFile } from "../../../src/runtime/authoring/edited-sources.js";
import { parseToml } from "../../../src/runtime/documents/parse-toml.js";
import { writeSection } from "../../../src/runtime/toml/write.js";

const read = (text) =>
  parseToml({ name: "t", text }, (fault) => expect.fail(`${fault.kind.message(fault.params)}\n${text}`));
const text = fc.string({
  unit: fc.oneof(
    fc.constantFrom('"', "'", "\\", "\n", "\r", "\t", "#", "\0", "\u007f", "\ufeff", " "),
    fc.string({ unit: "grapheme", maxLength: 1 }),
  ),
});
const key = fc.oneof(fc.constantFrom("a", "b", "c.d", "constructor", ""), text).filter((name) => name !== "__proto__");
const { table, value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    text,
    fc.boolean(),
    fc.bigInt(-(2n ** 62n), 2n ** 62n),
    fc.double(),
    fc.array(tie("value"), { maxLength: 3 }),
    tie("table"),
  ),
  table: fc.dictionary(key, tie("value"), { maxKeys: 4, noNullPrototype: true }),
}));

it("any data written as TOML reads back the same, a value after a table included", () => {
  fc.assert(
    fc.property(
      table,
      fc.boolean(),
      (data, sections) => void expect(read(writeSection([], data, () => sections))).toEqual(data),
    ),
  );
});

it("any edit changes that value alone, and keeps the comments", () => {
  const layouts = [
    "[t] # 1\na = 'x' # 2\nb = \"x\"\n# 3\nc = '''\nx'''\n",
    't = { a = \'x\', b = """x""", c = "x" } # 1\r\n# 2\r\n# 3',
    "t = {\n  a = 'x', # 1\n  b = \"x\", # 2\n  c = 'x' # 3\n}\n",
    "t.a = 'x' # 1\nt.b = 'x' # 2\nt.c = 'x' # 3",
  ];
  const change = fc.oneof(
    fc.constant(undefined),
    fc.record({ op: fc.constant("set"), value }),
    fc.record({ op: fc.constant("remove") }),
    fc.record({ op: fc.constant("rewrite"), text }),
  );
  fc.assert(
    fc.property(
      fc.constantFrom(...layouts),
      fc.record({
        a: change,
        b: change,
        c: change,
        fresh: fc.option(fc.record({ op: fc.constant("set"), value }), { nil: undefined }),
      }),
      (layout, changes) => {
        const edits = Object.entries(changes).flatMap(([name, edit]) =>
          edit ? [{ ...edit, path: ["t", name], span: { start: 1, end: 1 } }] : [],
        );
        const expected = { a: "x", b: "x", c: "x" };
        for (const { op, path, ...edit } of edits) {
          if (op === "remove") delete expected[path[1]];
          else expected[path[1]] = op === "set" ? edit.value : `x${edit.text}`;
        }
        const after = editedFile({ name: "t", text: layout }, edits).text;
        expect(read(after).t ?? {}).toEqual(expected);
        for (const comment of ["# 1", "# 2", "# 3"]) expect(after).toContain(comment);
      },
    ),
  );
});
