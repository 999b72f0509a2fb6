// The answers are Jinja2's own: jinja/label.py writes them.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Moment, toData } from "../../../src/runtime/concepts/data.js";
import { compileTemplate } from "../../../src/runtime/template/compile.js";

const FOLDER = "test/runtime/template/jinja";
const read = (name) => readFileSync(`${FOLDER}/${name}`, "utf8");

const extras = toData(JSON.parse(read("variables.json")))
  .set("day", new Moment("date", "2024-03-05"))
  .set("clock", new Moment("time", "07:08:09"))
  .set("moment", new Moment("datetime", "2023-12-31T15:04:05"));

/** An expression has Jinja's own filters, and none of the runtime's. */
function answerTo(source) {
  const template = compileTemplate(source, { category: "expression", inputs: new Set(), shorthands: false });
  const rendering = template.render({ stuffs: new Map(), extras });
  return rendering.ok ? rendering.text : null;
}

const DIFFERENCES = "differences.jsonl";
const topics = readdirSync(FOLDER).filter((name) => name.endsWith(".jsonl") && name !== DIFFERENCES);
const casesIn = (name) => read(name).trimEnd().split("\n").map(JSON.parse);

describe.each(topics)("%s", (name) => {
  it.each(casesIn(name))("%s", (source, answer) => expect(answerTo(source)).toBe(answer));
});

// docs/reference-runtime.md sums these up. Once one is mended, its line moves to its topic.
it("the known differences are still differences", () => {
  expect(casesIn(DIFFERENCES).filter(([source, answer]) => answerTo(source) === answer)).toEqual([]);
});
