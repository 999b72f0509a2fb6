import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { NATIVE_CODES } from "../../../src/schemas/natives.js";
import { bundle, CONCEPTS, field, llm, prompting, TEXT, template } from "../../support/methods.js";
import { inline, project } from "../../support/project.js";

const Wide = {
  structure: {
    day: field("date"),
    at: field("datetime"),
    hour: field("time"),
    ratio: field("number"),
    tags: field("dict", { key_type: "text", value_type: "integer" }),
  },
};
const taking = (inputs) => bundle({ m: llm(inputs) }, { ...CONCEPTS, Wide }, { main_pipe: "m" });
const give = (slot, x) => inline("run", taking({ x: slot }), { inputs: { x }, with_memory: true });

describe("the template", () => {
  it.each([...NATIVE_CODES, "Hand", "Mood[]", "Card[3]", "Poem?", "Wide"])(
    "of %s is in envelopes, and passes a dry run unedited",
    async (slot) => {
      const { inputs } = await inline("inputs", taking({ x: slot }));
      expect(Object.keys(inputs.x)).toEqual(["concept", "content"]);
      expect(await inline("run", taking({ x: slot }), { inputs })).toMatchObject({ success: true });
    },
  );

  it("has a second item where the method reads one", async () => {
    const { inputs } = await inline("inputs", bundle({ m: prompting({ x: "Text[]" }, "{{ x[1].text }}") }));
    expect(inputs.x.content).toHaveLength(2);
  });

  it("comes with its JSON Schema", async () => {
    const { schema } = await inline("inputs", taking({ a: "Mood[2]", b: "Text?" }));
    expect(schema).toMatchObject({
      required: ["a"],
      properties: {
        a: { properties: { content: { minItems: 2, items: { properties: { tone: { enum: ["warm", "cold"] } } } } } },
      },
    });
  });
});

describe("run inputs", () => {
  it.each([
    ["Text[]", "one", [{ text: "one" }]],
    ["Score", { points: "2", extra: 1 }, { points: 2 }],
    ["Card", { concept: "Gold", content: { title: "t" } }, { title: "t", note: null }],
    ["Date", "2026-07-07T15:40", { date: "2026-07-07", time: "15:40:00" }],
    ["JSON", { a: [1] }, { json_obj: { a: [1] } }],
    ["Anything", true, { yes_no: true, probability: null }],
  ])("reads %s from %j", async (slot, value, content) =>
    expect((await give(slot, value)).working_memory.x.content).toEqual(content),
  );

  it.each([
    ["Text", { text: "a" }, "input.invalid", "x"],
    ["Text?", null, "input.invalid", "x"],
    ["Number", "3", "input.invalid", "x"],
    ["Hand", { top: { title: "t" }, cards: [{ title: "a" }, { title: 2 }] }, "input.invalid", "x.cards[1].title"],
    ["Mood", { tone: "Warm", loud: true }, "input.invalid", "x.tone"],
    [
      "YesNo",
      { concept: "YesNo", content: { yes_no: true, probability: 2 } },
      "input.invalid",
      "x.content.probability",
    ],
    ["Text", ["a"], "input.wrong_multiplicity", "x"],
    ["Text[3]", ["a"], "input.wrong_multiplicity", "x"],
    ["Card", { concept: "Score", content: { points: 1 } }, "input.wrong_concept", "x.concept"],
    ["Card", { concept: 7, content: {} }, "input.wrong_concept", "x.concept"],
  ])("refuses %s as %j", async (slot, value, code, path) =>
    expect(await give(slot, value)).toMatchObject({ error_domain: "input", code, path }),
  );

  it("reports unexpected names first and missing ones last", async () => {
    const { input_errors } = await inline("run", taking({ topic: "Text", n: "Number" }), {
      inputs: { n: "x", topik: "a" },
    });
    expect(input_errors.map(({ code }) => code)).toEqual(["input.unexpected", "input.invalid", "input.missing"]);
  });

  it("come from JSON or TOML, with files from that file's folder", async () => {
    const { call, root } = project({
      "m/b.mthds": taking({ x: "Image" }),
      "m/inputs.toml": 'x = "a.png"',
      "m/a.png": "",
      "m/b.pdf": "%PDF-",
      "data/in.json": '{"x": "gone.png"}',
      "data/bad.json": '{\n"x": 1,\n}',
    });
    expect((await call("run", { path: "m", with_memory: true })).working_memory.x.content.url).toBe(
      join(root, "m/a.png"),
    );
    expect(await call("run", { path: "m", inputs_path: "data/in.json" })).toMatchObject({
      code: "input.file_unreadable",
      message: expect.stringContaining(join(root, "data/gone.png")),
    });
    expect(await call("run", { path: "m", inputs: { x: "m/b.pdf" } })).toMatchObject({
      code: "input.file_type_unsupported",
    });
    expect(await call("run", { path: "m", inputs_path: "data/bad.json" })).toMatchObject({
      error_type: "JSONDecodeError",
      location: { line: 3 },
    });
  });
});

describe("the user's files", () => {
  const files = {
    "m/b.mthds": taking({ cv: "Document", job_offer: "Document", photos: "Image[]", brief: "Text", tone: "Text" }),
    "u/Job Offer.pdf": "1",
    "u/mia.pdf": "2",
    "u/a.png": "3",
    "u/b.jpg": "4",
    "u/brief.md": "Be kind",
    "u/x.zip": "",
  };

  it("are matched by kind and name, and the rest is told", async () => {
    const { call, root } = project(files);
    const result = await call("inputs", { path: "m", from_files: ["u"] });
    expect(result).toMatchObject({
      inputs: {
        cv: { content: { url: join(root, "u/mia.pdf") } },
        job_offer: { content: { url: join(root, "u/Job Offer.pdf") } },
        brief: { content: { text: "Be kind" } },
      },
      unfilled_inputs: ["tone"],
      unmatched_files: [{ file: join(root, "u/x.zip") }],
    });
    expect(result.matched_files.photos).toHaveLength(2);
    expect(readdirSync(join(root, "m"))).toEqual(["b.mthds"]);
  });

  it("are not guessed at", async () => {
    const result = await project(files).call("inputs", { path: "m", from_files: ["u/mia.pdf"] });
    expect(result.unmatched_files[0].reason).toContain("cv or job_offer");
  });

  it("are copied on save, beside what is there, and filled values stay", async () => {
    const { call, read } = project({
      ...files,
      "m/inputs.json": '{"brief": "Mine", "tone": "dry"}',
      "m/inputs/a.png": "another",
    });
    expect(await call("inputs", { path: "m", from_files: ["u"], save: true })).toMatchObject({
      kept_inputs: ["brief"],
      unfilled_inputs: [],
    });
    expect(JSON.parse(read("m/inputs.json"))).toMatchObject({
      brief: "Mine",
      photos: { content: [{ url: "inputs/a_2.png" }, { url: "inputs/b.jpg" }] },
    });
    expect([read("m/inputs/a.png"), read("m/inputs/a_2.png")]).toEqual(["another", "3"]);
    expect(await call("run", { path: "m" })).toMatchObject({ success: true });
  });
});

it.each([
  ["inputs.json", "Markdown fence", '```json\n{"t": "a “b” c"}\n```\n'],
  ["inputs.json", "curly quotes", "{\n  “t”: “a “b” c”\n}"],
  ["inputs.json", "curly quotes", '{"t": “a “b” c”}'],
  ["inputs.toml", "curly quotes", "t = “a “b” c”\n"],
])("names the cause in %s, %s, which only an unsafe fix mends", async (name, cause, text) => {
  const { call, read } = project({
    "bundle.mthds": bundle({ m: template(TEXT, "$t") }, {}, { main_pipe: "m" }),
    [name]: text,
  });
  expect((await call("run", { path: "." })).message).toContain(cause);
  await call("fix", { path: "." });
  expect(read(name)).toBe(text);
  await call("fix", { path: ".", unsafe: true });
  expect((await call("run", { path: "." })).output.content.text).toBe("a “b” c");
});
