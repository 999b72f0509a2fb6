import { describe, expect, it } from "vitest";
import { quirkTags, tagsIn } from "../../scripts/quirk-tags.js";
import { errorTypes, project, warningTypes } from "../support/project.js";
import { fieldsIn, loadCases } from "./case.js";

const cases = await loadCases();
const tagged = quirkTags().map(({ id }) => id);
const tried = cases.map(({ quirk }) => quirk);
const repeated = (ids) => ids.filter((id, index) => ids.indexOf(id) !== index);

it("every tag has a case", () => expect(tagged.filter((id) => !tried.includes(id))).toEqual([]));
it("every case has a tag", () => expect(tried.filter((id) => !tagged.includes(id))).toEqual([]));

it("a quirk is tagged once, and has its cases in one file", () => {
  expect(repeated(tagged)).toEqual([]);
  expect(repeated(cases.map(({ id }) => id))).toEqual([]);
});

it.each(cases.map(({ id, given }) => [id, given]))("%s", async (_id, given) => {
  if (given.kind === "ours") return expect(await given.answer()).toEqual(given.expected);
  const { call } = project(given.files, { env: given.ownStart?.env });
  if (given.kind === "verdict") {
    const verdict = await call("validate", { path: "." });
    expect(errorTypes(verdict)).toEqual(given.errors);
    expect(verdict.is_valid).toBe(given.errors.length === 0);
    if (given.ownStart) expect(warningTypes(verdict)).toEqual(given.ownStart.warnings ?? []);
  } else if (given.kind === "template") {
    expect(fieldsIn((await call("inputs", { path: "." })).inputs)).toEqual(given.fields);
  } else {
    const result = await call("run", { path: ".", inputs: given.inputs });
    expect(errorTypes(result)).toEqual([]);
    expect(result.output?.content, result.message).toEqual(given.content);
  }
});

describe("a tag", () => {
  it.each([
    "/** @quirk a-b: It reads `x.y` so. We follow. */",
    "/**\n * Why. @quirk a-b: It reads\n * `x.y` so.\n */",
    "  // @quirk a-b: It reads\n  // `x.y` so.\n  read();",
  ])("is read to the end of its sentence: %j", (text) => {
    expect(tagsIn(text, "f")).toEqual([{ id: "a-b", sentence: "It reads `x.y` so.", file: "f" }]);
  });

  it.each(["// @quirk It reads so.", "// @quirk A_b: It does.", "// @quirk a: It does\nconst b = a. c;"])(
    "is refused if it is ill formed: %j",
    (text) => expect(() => tagsIn(text, "f")).toThrow("f: write"),
  );
});
