import { expect, it } from "vitest";
import { bundle, llm, prompting, sequence, step } from "../../support/methods.js";
import { inline, warningTypes } from "../../support/project.js";
import { verdictOn } from "../../support/verdicts.js";

it("reports every independent fault in one pass, in the order of the file", async () => {
  const { errors } = await verdictOn({
    a: llm({ c: "Nope" }),
    b: { ...prompting({ c: "Card", unused: "Text" }, "$c.nope"), modle: "$vision" },
    C: llm({}, "Text", { model: "$visio" }),
  });
  expect(errors).toEqual([
    "unknown_concept at pipe.a.inputs.c: Nope",
    "template_render_failed at pipe.b.prompt: nope",
    "unknown_key at pipe.b.modle",
    "extraneous_input_variable at pipe.b.inputs.unused",
    "invalid_pipe_code_syntax at pipe.C",
    "unknown_model at pipe.C.model: $visio",
  ]);
});

it.each(['main_pipe = ["a"]', "concept = 7", "pipe = { a = 7 }", "when = 2026-02-30"])("locates %s", async (line) => {
  expect(await inline("validate", `domain = "d"\n${line}\n`)).toMatchObject({
    is_valid: false,
    validation_errors: [{ location: { line: 2 } }],
  });
});

it("speaks MTHDS in a mismatch, and names the edit", async () => {
  const { result } = await verdictOn({ m: sequence({}, "Card", step("a", "x")), a: llm({}, "Card[]") });
  expect(result.validation_errors[0]).toMatchObject({
    message: "Pipe 'm' declares the output Card, and its last step gives Card[].",
    hint: expect.stringContaining('output = "Card[]"'),
  });
});

it("blames the deck for an unknown model, suggests another, and never picks it unasked", async () => {
  const { result } = await verdictOn({ a: llm({}, "Text", { model: "writing-factual" }) });
  expect(result).toMatchObject({
    error_type: "PipeOperatorModelChoiceError",
    error_domain: "config",
    validation_errors: [{ suggestions: ["$writing-factual"], fix: { safe: false } }],
  });
});

it("warns of what the main pipe never reaches, and says what is not runnable", async () => {
  const result = await inline(
    "validate",
    bundle(
      { m: sequence({}, "Text", step("later", "x")), later: { output: "Text" }, idle: llm() },
      { Spare: {} },
      { main_pipe: "m" },
    ),
  );
  expect(result).toMatchObject({ is_valid: true, is_runnable: false, pending_signatures: ["d.later"], total_pipes: 3 });
  expect(warningTypes(result)).toEqual(["unused_concept", "unreachable_pipe"]);
});

it("dry-runs only the pipe that is named", async () => {
  const text = bundle({ good: llm(), bad: prompting({}, "{{ 1 // 0 }}") });
  expect(await inline("validate", text, { pipe: "good" })).toMatchObject({ is_valid: true, total_pipes: 1 });
  expect(await inline("validate", text, { pipe: "godo" })).toMatchObject({
    error_type: "ArgumentError",
    hint: "Did you mean 'good'?",
  });
});
