import { describe, expect, it } from "vitest";
import { applySplices, offsetBefore } from "../../../src/runtime/text/splice.js";
import { locate } from "../../../src/runtime/toml/locate.js";

/** The rest of the line from the place on. */
function textAt(text, path, more = {}) {
  const { line, column } = locate({ file: { name: "a.mthds", text }, path, ...more });
  return text.split(/\r?\n/)[line - 1].slice(column - 1);
}

const BUNDLE = `domain = "d" # [not.a.header]
[pipe.run.inputs]
"a.b" = 'Text'
[ pipe . run ]
when = 2026-01-01 12:00:00
model.temperature = 0.5
steps = [
  { pipe = "one" }, # }, "
  { pipe = "two", result = "r" },
]
[[pipe.fan.branches]]
pipe = "left"
[[pipe.fan.branches]]
pipe = "right"
[pipe.fan.branches.__proto__]
x = 1
`;

describe.each(["\n", "\r\n"])("locate, with lines that end in %j", (ending) => {
  const bundle = BUNDLE.replaceAll("\n", ending);

  it.each([
    [["pipe", "run"], "[ pipe . run ]"],
    [["pipe", "run", "inputs", "a.b"], "'Text'"],
    [["pipe", "run", "model", "temperature"], "0.5"],
    [["pipe", "run", "steps", 1, "result"], '"r" },'],
    [["pipe", "fan", "branches", 1, "pipe"], '"right"'],
    [["pipe", "fan", "branches", 1, "__proto__", "x"], "1"],
  ])("finds %j", (path, rest) => expect(textAt(bundle, path)).toBe(rest));

  it("points at a key, and at a table's own header", () => {
    expect(textAt(bundle, ["pipe", "run", "steps", 1, "result"], { onKey: true })).toBe('result = "r" },');
    expect(textAt(bundle, ["pipe", "run"], { onKey: true })).toBe("run ]");
  });

  it("falls back on the nearest path above", () => {
    expect(textAt(bundle, ["pipe", "run", "output"])).toBe("[ pipe . run ]");
    expect(textAt(bundle, ["pipe", "run", "steps", 0, "result"])).toMatch(/^{ pipe = "one"/);
  });

  it.each([
    [String.raw`"a\n\u00e9\U0001F600\"$x"`, 6],
    [String.raw`'a\n$x'`, 3],
    ['"""\none\ntwo \\\n   $x"""', 8],
    ["'''\n''\\\n$x'''''", 4],
  ])("finds a span in %s", (written, start) => {
    const text = `k = ${written}`.replaceAll("\n", ending);
    expect(textAt(text, ["k"], { span: { start, end: start + 2 } })).toMatch(/^\$x/);
  });
});

it("places a fault of an upgraded file in its original", () => {
  const original = { name: "a.mthds", text: "gone = 1\nold = 2\nkept = 3\n" };
  const splices = [
    { start: 0, end: 9, text: "" },
    { start: 9, end: 12, text: "renamed" },
  ];
  const text = applySplices(original.text, splices);
  const file = { ...original, text, original, originalOffset: offsetBefore(splices) };
  expect(locate({ file, path: ["renamed"], onKey: true })).toEqual({ file: "a.mthds", line: 2, column: 1 });
  expect(locate({ file, path: ["kept"] })).toEqual({ file: "a.mthds", line: 3, column: 8 });
});

it("gives the top of a file that is not TOML", () => {
  for (const text of ['{"a": 1}', `b = ${"[".repeat(100_000)}`, '"\\U99999999'])
    expect(locate({ file: { name: "f", text }, path: ["a"] })).toEqual({ file: "f", line: 1, column: 1 });
});
