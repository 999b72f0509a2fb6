import fc from "fast-check";
import { expect, it } from "vitest";
import { parseToml } from "../../../src/runtime/documents/parse-toml.js";
import { formatToml, keepFormatted } from "../../../src/runtime/toml/format/index.js";
import { commentsIn, tomlText } from "../../support/toml-text.js";

const formatted = (text, name = "b.mthds") => formatToml({ name, text });
const word = (length) => `'${"x".repeat(length - 2)}'`;

/** Each result is what plxt wrote. */
const AS_PLXT = [
  ["a=1\nlong  =  2 # c\nbb='x'   # d", "a    = 1\nlong = 2   # c\nbb   = 'x' # d\n"],
  ["a=1\n# c\nlong=2\n\n\n\n\nbb=3\n\n", "a = 1\n# c\nlong = 2\n\n\nbb = 3\n"],
  ['a=1\nlong="""\n x """\n', 'a = 1\nlong = """\n x """\n'],
  [
    "\n\n\n\n\n  [ a . 'b c' ]  # h\r\n  x . y={p=1,q=[ 1,2, ]}\r\n",
    "\n\n\n[a.'b c'] # h\nx.y = { p = 1, q = [1, 2] }\n",
  ],
  ["a=[1,\n2]\nb={ }", "a = [\n  1,\n  2,\n]\nb = {}\n"],
  ["a=[ # all\n1, # one\n333 # two\n]", "a = [ # all\n  1,   # one\n  333, # two\n]\n"],
  ["a=[1\n, # one\n2\n,3]", "a = [\n  1, # one\n  2,\n  3,\n]\n"],
  [`a=[${word(74)}]`, `a = [${word(74)}]\n`],
  [`a=[${word(75)}]`, `a = [\n  ${word(75)},\n]\n`],
  [`a={b=[1],c=${word(70)}}`, `a = { b = [\n  1,\n], c = ${word(70)} }\n`],
  ["'𝒳'=1\nabcd=2", "'𝒳'  = 1\nabcd = 2\n"],
];

it.each(AS_PLXT)("writes %j as plxt does", (text, expected) => {
  expect(formatted(text)).toBe(expected);
});

it("lines up = in bundles alone", () => {
  expect(formatted("a=1 # c\nlong=2 # d", "METHODS.toml")).toBe("a = 1    # c\nlong = 2 # d\n");
});

it("keeps the data and the comments of any text, and has nothing left to do a second time", () => {
  fc.assert(
    fc.property(tomlText(), fc.constantFrom("b.mthds", "b.toml"), ({ data, text }, name) => {
      const once = formatted(text, name);
      expect(parseToml({ name, text: once }, () => expect.fail(once))).toEqual(data);
      expect(commentsIn(once)).toEqual(commentsIn(text));
      expect(formatted(once, name)).toBe(once);
    }),
  );
});

it.each([
  ["a = 1\n", "a = 1\nlong = 2\n", "a    = 1\nlong = 2\n"],
  ["a=1\n", "a=1\nlong = 2\n", "a=1\nlong = 2\n"],
  ["a = 1\r\n", "a = 1\r\nlong = 2\r\n", "a = 1\r\nlong = 2\r\n"],
  ["a = \n", "a=1\n", "a=1\n"],
  ["a = 1\n", "a=\n", "a=\n"],
])("formats a change to %j only if that was formatted", (text, after, expected) => {
  expect(keepFormatted({ name: "b.mthds", text }, after)).toBe(expected);
});
