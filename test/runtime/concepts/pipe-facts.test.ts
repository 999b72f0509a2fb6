import { describe, expect, test } from "vitest";
import {
  bundle,
  choices,
  condition,
  construct,
  field,
  holding,
  llm,
  manifest,
  operator,
  parallel,
  step,
  TEXT,
} from "../../support/methods.js";
import { errorTypes, inline, warningTypes } from "../../support/project.js";

const main = (pipes, concepts = {}) => bundle(pipes, concepts, { main_pipe: "m" });
const taking = (x, concepts) => main({ m: llm({ x }) }, concepts);

describe("an input's facts", () => {
  test.each([
    [{ concept: "Number", minimum: 2000, description: "The budget" }, 2000, 3, { number: { minimum: 2000 } }],
    [{ concept: "Text[]", max_length: 3 }, ["abc"], ["abc", "abcd"], { text: { maxLength: 3 } }],
    [{ concept: "Text", choices: [{ value: "a", label: "A" }, "b"] }, "b", "A", { text: { enum: ["a", "b"] } }],
  ])("%j are held, stated, and met by the template and by mocks", async (slot, good, bad, properties) => {
    const content = taking(slot);
    const run = (args) => inline("run", content, { with_memory: true, ...args });
    expect((await run({ inputs: { x: good } })).success).toBe(true);
    expect((await run({ inputs: { x: bad } })).code).toBe("input.invalid");
    const { inputs, schema, warnings } = await inline("inputs", content);
    expect(warningTypes({ warnings })).toContain("refused_by_runtime");
    const stated = schema.properties.x.properties.content;
    expect((stated.items ?? stated).properties).toMatchObject(properties);
    expect((await run({ inputs })).success).toBe(true);
    const { x } = (await run({ mock_inputs: true })).working_memory;
    expect((await run({ inputs: { x } })).success).toBe(true);
  });

  test.each([
    [{ concept: "Image", max_length: 3 }],
    [{ concept: "Number", aggregate: "sum" }],
    [{ concept: "Number", choices: ["1"] }],
    [{ concept: "Text", choices: ["a"], pattern: "a" }],
  ])("%j are refused", async (slot) => {
    expect(errorTypes(await inline("validate", taking(slot)))).toEqual(["contract_fact_invalid"]);
  });
});

describe("a field's facts in what a pipe builds", () => {
  const Ticket = { structure: { code: field("text", { pattern: "^T\\d$" }) } };

  test("are not broken by a mock, and are by a real value", async () => {
    const content = main({ m: construct(TEXT, "Ticket", { code: { from: "t" } }) }, { Ticket });
    expect((await inline("run", content, { mock_inputs: true })).output.content.code).toMatch(/^T\d$/);
    expect((await inline("run", content, { inputs: { t: "T7" } })).output.content.code).toBe("T7");
    expect((await inline("run", content, { inputs: { t: "seven" } })).message).toContain("must match the pattern");
  });

  test.each([["X"], [{ template: "X" }]])("are broken by the fixed %j when the method loads", async (code) => {
    const content = main({ m: construct(TEXT, "Ticket", { code, more: { from: "t" } }) }, { Ticket });
    expect((await inline("validate", content)).validation_errors[0].message).toContain("must match the pattern");
  });

  test("are not broken by a branch's mock", async () => {
    const Pair = { structure: { a: holding("Text", { max_length: 2 }) } };
    const content = main({ m: parallel(TEXT, "Pair", step("one", "a")), one: llm(TEXT) }, { Pair });
    expect((await inline("validate", content)).is_valid).toBe(true);
  });
});

describe("a labelled outcome", () => {
  const routing = (outcomes, fallback, output = "Text?") =>
    main(
      { m: condition({ x: "Mood" }, output, "x.tone", outcomes, fallback), reply: llm() },
      { Mood: { structure: { tone: choices({ value: "warm", label: "Warm" }, "cold") } } },
    );
  const warm = { pipe: "reply", label: "Answer", tone: "positive" };
  const skip = { pipe: "continue", label: "Skip" };

  test("is taken, drawn and judged as a plain one", async () => {
    const content = routing({ warm }, skip);
    const outputOf = async (tone) => (await inline("run", content, { inputs: { x: { tone } } })).output;
    expect([(await outputOf("warm")).absent, (await outputOf("cold")).absent]).toEqual([undefined, true]);
    const drawn = (text) =>
      inline("graph", text, { format: "json" }).then(({ graph }) => graph.nodes.map(({ label }) => label));
    expect(await drawn(content)).toEqual(await drawn(routing({ warm: "reply" }, "continue")));
    const [labelled, plain] = [routing({ warm }, skip, "Text"), routing({ warm: "reply" }, "continue", "Text")];
    expect(errorTypes(await inline("validate", labelled))).toEqual(errorTypes(await inline("validate", plain)));
    expect(errorTypes(await inline("validate", labelled))).toHaveLength(1);
  });

  test("keeps its label when its pipe's name is fixed", async () => {
    const fixed = await inline("fix", routing({ warm: { ...warm, pipe: "Reply" } }, skip), { unsafe: true });
    expect(fixed.validation.is_valid).toBe(true);
    expect(JSON.stringify(fixed.files ?? fixed.content)).toContain("Answer");
  });

  test("shares no label", async () => {
    const result = await inline("validate", routing({ warm }, { ...skip, label: "Answer" }));
    expect(errorTypes(result)).toEqual(["option_repeated"]);
  });
});

test("output_filename reads its inputs, and names each file", async () => {
  const more = { prompt: "A cover", activity: "Drawing", output_filename: "{{ t }} cover" };
  const content = main({ m: operator("PipeImgGen", TEXT, "Image[2]", more) });
  const { output } = await inline("run", content, { inputs: { t: "Acme/Corp" } });
  expect(output.content.map(({ filename }) => filename)).toEqual(["Acme-Corp cover.png", "Acme-Corp cover (2).png"]);
  const misplaced = await inline("validate", main({ m: llm(TEXT, "Text", { output_filename: "a" }) }));
  expect(errorTypes(misplaced)).toEqual(["output_filename_misplaced"]);
});

test.each([
  ['main_pipe = "m"\nresult_line = "{{ output.text }}"\nexamples = ["ok.json"]', []],
  ['main_pipe = "m"\nresult_line = "{{ t }}"', ["manifest_entry_invalid"]],
  ['result_line = "Done"', ["manifest_entry_invalid"]],
  ['main_pipe = "m"\nexamples = ["none.json", "gone.json"]', ["manifest_entry_invalid", "example_missing"]],
])("a manifest with %j", async (more, errors) => {
  const files = {
    "METHODS.toml": manifest("example.com/a/demo", more),
    "bundle.mthds": main({ m: llm(TEXT) }),
    "ok.json": '{"t": {"concept": "native.Text", "content": {"text": "Hi"}}}',
    "none.json": "{}",
  };
  const result = await inline("validate", files);
  expect(errorTypes(result)).toEqual(errors);
  expect(warningTypes(result)).toContain("refused_by_runtime");
});
