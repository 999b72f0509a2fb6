import { expect, test } from "vitest";
import { ecmascriptOf } from "../../../src/runtime/concepts/pattern/ecmascript.js";
import { PatternFault, parsePattern } from "../../../src/runtime/concepts/pattern/parse.js";
import { search } from "../../../src/runtime/concepts/pattern/search.js";

const DIALECT = [
  ["\\d{3}", "no 123 here", "12"],
  ["\\A[a-z]+\\Z", "abc", "abc\n"],
  ["^(?P<word>\\w+)-(?P=word)$", "zoé-zoé", "zoé-zoe"],
  ["(?i)^inv-[a-f]$", "INV-C", "INV-G"],
  ["^(?i:a)b$", "Ab", "AB"],
  ["(?x) ^ \\d+ # digits\n $", "12", "1 2"],
  ["^(?=.*\\d)(?!.*\\s).{4,}$", "ab1c", "ab 1c"],
  ["(?<=€)\\d", "€5", "$5"],
  ["^[]a\\-]{,2}$", "]-", "]-a"],
  ["^a{b}\\_$", "a{b}_", "ab_"],
  ["(?m)^b$", "a\nb\nc", "ab"],
  ["(?s)^a.b$", "a\nb", "ab"],
  ["^.$", "😀", "ab"],
];

test.each(DIALECT)("%s is read as Python reads it, and written for JavaScript", (source, good, bad) => {
  const pattern = parsePattern(source);
  expect([search(pattern, good), search(pattern, bad)]).toEqual(["found", "absent"]);
  const native = new RegExp(ecmascriptOf(pattern, true), "u");
  expect([native.test(good), native.test(bad)]).toEqual([true, false]);
});

test("atomic groups give nothing back, and a condition follows its group", () => {
  expect(search(parsePattern("^a++a$"), "aaa")).toBe("absent");
  const bracketed = parsePattern("^(<)?a(?(1)>)$");
  expect(["<a>", "a", "<a"].map((text) => search(bracketed, text))).toEqual(["found", "found", "absent"]);
  expect(ecmascriptOf(bracketed)).toBeUndefined();
});

test.each([
  ["(a", "never closed"],
  ["a)", "closes nothing"],
  ["[z-a]", "range"],
  ["*a", "nothing to repeat"],
  ["\\q", "unknown escape"],
  ["(a)\\2", "does not come before"],
  ["((ab){100}){100}", "10000 positions"],
  [`${"(".repeat(100)}${")".repeat(100)}`, "nests"],
])("%s is refused", (source, problem) => {
  const fault = parsePattern(source);
  expect(fault).toBeInstanceOf(PatternFault);
  expect(fault.problem).toContain(problem);
});

test("searches that backtrack without end are stopped, and leave plain ones their answer", () => {
  const hostile = parsePattern("^(a|aa)+$");
  for (let turn = 0; turn < 1000; turn++) expect(search(hostile, `${"a".repeat(80)}!`)).toBe("stopped");
  expect(search(parsePattern("^a{0,1000000}$"), "aaa")).toBe("found");
});
