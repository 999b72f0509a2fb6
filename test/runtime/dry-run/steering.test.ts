import { describe, expect, it } from "vitest";
import {
  bundle,
  CONCEPTS,
  condition,
  field,
  holding,
  judge,
  listOf,
  llm,
  operator,
  overItems,
  sequence,
  step,
  TEXT,
  template,
} from "../../support/methods.js";
import { inline } from "../../support/project.js";

const concepts = {
  ...CONCEPTS,
  Form: {
    structure: {
      name: field("text"),
      urgent: field("boolean"),
      note: field("text", { required: false }),
      top: holding("Card"),
      cards: listOf("Card"),
    },
  },
  Deck: { structure: { hands: listOf("Hand") } },
  Checks: { structure: { safe: holding("YesNo"), kind: holding("Choice") } },
};
const run = (pipes, args = {}) => inline("run", bundle(pipes, concepts, { main_pipe: "m" }), args);
const answer = (output, value, more = {}) => run({ m: llm({}, output) }, { mock_outputs: { m: value }, ...more });
const contentOf = async (...args) => (await answer(...args)).output.content;

describe("an answer that gives some fields", () => {
  it("has the rest made up, at any depth", async () => {
    expect(await contentOf("Form", { urgent: false, top: { note: "n" } })).toEqual({
      name: "mock name",
      urgent: false,
      note: "mock note",
      top: { title: "mock title", note: "n" },
      cards: [{ title: "mock title", note: "mock note" }],
    });
  });

  it("can unset an optional field, and empty a list", async () => {
    expect(await contentOf("Form", { note: null, cards: [] })).toMatchObject({ note: null, cards: [] });
    expect(await contentOf("Card[]", [])).toEqual([]);
  });

  it("is whole once it has every required field", async () => {
    expect(await contentOf("Card", { title: "t", id: 7 })).toEqual({ title: "t", note: null });
  });

  it("leaves a judge's other verdicts as the judge gives them", async () => {
    const questions = { safe: { question: "Safe?" }, kind: { question: "Which?", options: { a: "A", b: "B" } } };
    const pipes = { m: judge({}, "Checks", { question: undefined, questions }) };
    const { output } = await run(pipes, { mock_outputs: { m: { safe: false } } });
    expect(output.content).toMatchObject({ safe: { yes_no: false }, kind: { choice: "a" } });
  });

  it("binds a condition only by the fields that it gives", async () => {
    const pipes = {
      m: sequence({}, "Text", step("a", "form"), step("r", "x")),
      a: llm({}, "Form"),
      r: condition({ form: "Form" }, "Text", "form.name", { Ada: "b" }),
      b: llm(),
    };
    expect(await run(pipes, { mock_outputs: { a: { urgent: true } } })).toMatchObject({ model_calls: 2 });
    expect(await run(pipes, { mock_outputs: { a: { name: "Bob" } } })).toMatchObject({
      code: "pipe.condition_refused",
    });
  });
});

it.each([
  ["Form", { urgnet: true }, "m.urgnet", "is it 'urgent'?"],
  ["Card", { title: "t", ntoe: "n" }, "m.ntoe", "is it 'note'?"],
  ["Form", { top: { colour: "red" } }, "m.top.colour", "its fields are 'title' and 'note'"],
  ["Form", { name: null }, "m.name", "must be text"],
  ["YesNo", { probability: 2 }, "m.probability", "from 0 to 1"],
  ["Card", [{}], "m", "must be one value"],
  ["Card[2]", [{}], "m", "must have 2 items"],
  ["Text", null, "m", "is null"],
])("refuses a %s of %j", async (output, value, path, words) => {
  expect(await answer(output, value)).toMatchObject({
    error_domain: "input",
    path,
    message: expect.stringContaining(words),
  });
});

describe("mock_calls", () => {
  const pipes = {
    m: sequence({ xs: "Text[]" }, "Mood[]", step("feel", "ys", overItems)),
    feel: llm({ x: "Text" }, "Mood"),
  };
  const inputs = { xs: ["a", "b", "c"] };
  const loudness = async (args) => (await run(pipes, { inputs, ...args })).output.content.map(({ loud }) => loud);

  it("answers call by call, then gives way to mock_outputs, then to made-up answers", async () => {
    expect(await loudness({ mock_calls: { feel: [{ loud: false }] } })).toEqual([false, true, true]);
    const mock_outputs = { feel: { loud: false } };
    expect(await loudness({ mock_calls: { feel: [{ loud: true }] }, mock_outputs })).toEqual([true, false, false]);
  });

  it("names the pipe or the answer at fault", async () => {
    const refusal = (mock_calls) => run(pipes, { inputs, mock_calls });
    expect((await refusal({ feal: [] })).hint).toBe("Did you mean 'feel'?");
    expect((await refusal({ feel: {} })).message).toContain("must be a list in mock_calls");
    expect(await refusal({ feel: [{}, { tone: "hot" }] })).toMatchObject({ path: "feel[1].tone" });
  });
});

it("takes as many answers as a step asks for", async () => {
  const pipes = {
    m: sequence({}, "Text", step("a", "xs", { nb_output: 2 }), step("b", "y")),
    a: llm(),
    b: template({ xs: "Text[]" }, "{% for x in xs %}{{ x.text }};{% endfor %}"),
  };
  const given = (a) => run(pipes, { mock_outputs: { a } });
  expect((await given(["p", "q"])).output.content.text).toBe("p;q;");
  expect((await given("p")).output.content.text).toBe("p;p;");
  expect(await given(["p"])).toMatchObject({ code: "input.wrong_multiplicity", path: "a" });
});

it("makes every list without a count mock_items long", async () => {
  const lengthOf = async (m, pick = (content) => content) =>
    pick((await run({ m }, { mock_inputs: true, mock_items: 5 })).output.content).length;
  expect(await lengthOf(llm({}, "Card[]"))).toBe(5);
  expect(await lengthOf(llm({}, "Card[2]"))).toBe(2);
  expect(await lengthOf(llm({}, "Hand"), ({ cards }) => cards)).toBe(5);
  expect(await lengthOf(operator("PipeExtract", { d: "Document" }, "Page[]"))).toBe(5);
  expect(await run({ m: llm({}, "Deck[]") }, { mock_items: 1000 })).toMatchObject({ error_type: "LimitExceededError" });
});

it("counts the calls to each model", async () => {
  const pipes = {
    m: sequence({ xs: "Text[]" }, "Card", step("each", "ys", overItems), step("sum", "t"), step("card", "c")),
    each: llm({ x: "Text" }, "Card", { model: "$writing-creative", model_to_structure: "$retrieval" }),
    sum: llm({ ys: "Card[]" }),
    card: llm(TEXT, "Card", { model: { model: "gpt-4o", temperature: 0 }, structuring_method: "preliminary_text" }),
  };
  const result = await run(pipes, { mock_inputs: true, mock_items: 7 });
  expect(result.calls_by_model).toEqual({ $retrieval: 7, "@default-general": 2, "gpt-4o": 1 });
  expect(Object.keys(result.resolved_models)).toEqual(["$retrieval", "@default-general"]);
  expect(result.trace.at(-1)).toMatchObject({ model: "gpt-4o", model_to_structure: "@default-general" });
  expect(result.trace[0].model).toBeUndefined();
});
