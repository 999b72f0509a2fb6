import { parse } from "smol-toml";
import { describe, expect, it } from "vitest";
import { errorTypes, tool, warningTypes } from "../../support/project.js";

const base = { pipe_code: "p", description: "d", inputs: { t: "Text" }, output: "Text" };
const llm = { ...base, type: "PipeLLM", prompt: "$t" };
const split = { ...base, type: "PipeParallel", branches: [{ pipe: "a", result: "x" }] };

it("writes a pipe as people do", async () => {
  expect(
    await tool("pipe", { spec: { prompt: 'Say "hi" \\ to\n@t\n', ...base, type: "PipeLLM", model: null } }),
  ).toMatchObject({
    toml: '[pipe.p]\ntype = "PipeLLM"\ndescription = "d"\ninputs = { t = "Text" }\noutput = "Text"\nprompt = """\nSay "hi" \\\\ to\n@t\n"""\n',
    warnings: [],
  });
  const { toml } = await tool("pipe", {
    spec: JSON.stringify({ ...base, type: "PipeSequence", steps: [{ result: "x", pipe: "a" }, { pipe: "b" }] }),
  });
  expect(toml).toContain('steps = [\n  { pipe = "a", result = "x" },\n  { pipe = "b" },\n]\n');
});

it("writes a concept, with a date's default as a date", async () => {
  const structure = { due: { description: "d", type: "date", default_value: "2026-03-01" }, who: "Who" };
  expect((await tool("concept", { spec: { concept_code: "Bill", description: "d", structure } })).toml).toBe(
    '[concept.Bill]\ndescription = "d"\n\n[concept.Bill.structure]\ndue = { type = "date", description = "d", default_value = 2026-03-01 }\nwho = "Who"\n',
  );
});

describe("the build skill's spelling is upgraded, with a warning", () => {
  it.each([
    [{ ...llm, llm_talent: "creative-writer" }, { model: "$writing-creative" }],
    [{ ...llm, prompt: "Read @t now" }, { prompt: "Read\n@t\nnow" }],
    [{ ...llm, output: "ImgGenPrompt" }, { output: "Text" }],
    [
      { ...base, type: "PipeCompose", template: "$t", target_format: "markdown" },
      { template: { category: "markdown", template: "$t" } },
    ],
    [{ ...split, output: "Anything" }, { output: "Composite" }],
    [{ ...split, combined_output: "Both" }, { output: "Both" }],
    [
      { ...base, type: "PipeCondition", expression: "t", outcomes: { a: "a" }, default_outcome: "continue" },
      { output: "Text?" },
    ],
  ])("%j", async (spec, table) => {
    const result = await tool("pipe", { spec });
    expect(parse(result.toml).pipe.p).toMatchObject(table);
    expect(warningTypes(result)).toEqual(["legacy_upgrade"]);
  });

  it("for a field with no description or type", async () => {
    const result = await tool("concept", {
      spec: {
        the_concept_code: "A",
        description: "d",
        structure: { unit_price: { type: "number" }, name: { description: "n" } },
      },
    });
    expect(parse(result.toml).concept.A.structure).toEqual({
      unit_price: { type: "number", description: "Unit price" },
      name: { type: "text", description: "n" },
    });
  });
});

describe("a bad spec", () => {
  it("is refused with the nearest key, the type's keys and an example", async () => {
    expect(await tool("pipe", { spec: { ...llm, sytem_prompt: "x" } })).toMatchObject({
      error_type: "ValidationError",
      error_domain: "input",
      hint: expect.stringContaining("Did you mean 'system_prompt'?"),
      validation_errors: [{ path: "sytem_prompt" }],
      keys: expect.arrayContaining(["prompt"]),
      example: { type: "PipeLLM" },
    });
  });

  it.each([
    ["pipe", { ...llm, llm_talent: "creative-writr" }, "'creative-writer'"],
    ["pipe", { ...llm, type: "LLM" }, "'PipeLLM'"],
    ["concept", { code: "A", description: "d" }, "'the_concept_code' for 'code'"],
    ["concept", { concept_code: "A", the_concept_code: "B", description: "d" }, "code once"],
    ["concept", '{"concept_code": ', "JSON object"],
  ])("%s %j", async (name, spec, hint) =>
    expect(await tool(name, { spec })).toMatchObject({ error_domain: "input", hint: expect.stringContaining(hint) }),
  );

  it("is checked as far as it can be alone", async () => {
    expect(
      errorTypes(await tool("pipe", { spec: { ...llm, inputs: { t: "Elsewhere" }, prompt: "$t and $more" } })),
    ).toEqual(["missing_input_variable"]);
  });
});
