import { condition, llm, operator, sequence, step, TEXT } from "../../support/methods.js";
import { passes, refuses } from "../../support/verdicts.js";

refuses(
  ...["title", "snippet", "public_url"].map((unset) => [
    `a condition on the ${unset} of a generated document`,
    ["condition_expression_empty at pipe.c.expression: x"],
    {
      m: sequence(TEXT, "Text", step("a", "x"), step("c", "y")),
      a: operator("PipeDocGen", TEXT, "Document", { format: "pdf" }),
      c: condition({ x: "Document" }, "Text", `x.${unset}`, { q: "l" }, "l"),
      l: llm(),
    },
  ]),
  [
    "a condition whose last outcome by its full name stores nothing",
    ["nested_result_not_stored at pipe.m.steps[1]"],
    {
      m: sequence({}, "Text", step("pick", "t"), step("b", "y")),
      pick: condition({}, "Text", "'x'", { x: "d.last", y: "first" }),
      last: sequence({}, "Text", step("first", "other")),
      first: llm(),
      b: llm(TEXT),
    },
  ],
  [
    "outcomes that take an input differently",
    ["input_stuff_spec_mismatch at pipe.m.inputs.c: Card"],
    {
      m: condition({ c: "Card" }, "Text", "c.title", { a: "a", b: "b" }),
      a: llm({ c: "Twin" }),
      b: llm({ c: "Card" }),
    },
  ],
  [
    "an expression on an input that an outcome leaves open",
    ["condition_expression_empty at pipe.m.expression: c"],
    { m: condition({ c: "Card" }, "Text", "c.title", { a: "a" }), a: llm({ c: "Dynamic" }) },
  ],
  [
    "outcomes of two concepts",
    ["inadequate_output_concept at pipe.m.output: Text"],
    { m: condition(TEXT, "Text", "t", { a: "a", b: "b" }), a: llm(), b: llm({}, "Poem") },
  ],
  [
    "an unparsable expression",
    ["template_syntax_error at pipe.m.expression"],
    { m: condition(TEXT, "Text", "t ==", { a: "a" }), a: llm() },
  ],
  [
    "an expression with no else",
    ["condition_expression_empty at pipe.m.expression: '"],
    { m: condition({ m: "Mood" }, "Text", "'a' if m.loud", { a: "a" }), a: llm() },
  ],
);

passes(
  [
    "a condition with only a default",
    [],
    { m: { ...condition({}, "Text", "'x'", {}, "a"), outcomes: undefined }, a: llm() },
  ],
  [
    "outcomes that miss a choice",
    ["may_fail_live at pipe.m.outcomes"],
    { m: condition({ m: "Mood" }, "Text", "m.tone", { warm: "a" }), a: llm() },
  ],
);
