import { bind, llm, prompting, sequence, step, TEXT } from "../../support/methods.js";
import { passes, refuses } from "../../support/verdicts.js";

refuses(
  [
    "a step's need",
    ["missing_input_variable at pipe.m.steps[0].pipe: a"],
    { m: sequence({}, "Text", step("a", "x")), a: llm(TEXT) },
  ],
  [
    "an input that no step needs",
    ["extraneous_input_variable at pipe.m.inputs.t"],
    { m: sequence(TEXT, "Text", step("a", "x")), a: llm() },
  ],
  [
    "a sequence's concept",
    ["inadequate_output_concept at pipe.m.output: Score"],
    { m: sequence({}, "Score", step("a", "x")), a: llm() },
  ],
  [
    "a sequence's count",
    ["inadequate_output_multiplicity at pipe.m.output: Text"],
    { m: sequence({}, "Text", step("a", "x", { nb_output: 2 })), a: llm() },
  ],
  [
    "a count that reaches every inner step",
    ["template_render_failed at pipe.b.prompt: text"],
    {
      m: sequence({}, "Text[]", step("s", "y", { nb_output: 2 })),
      s: sequence({}, "Text", step("a", "t"), step("b", "y")),
      a: llm(),
      b: prompting(TEXT, "$t.text"),
    },
  ],
  [
    "a nested sequence's result",
    ["nested_result_not_stored at pipe.m.steps[1]"],
    {
      m: sequence({}, "Text", step("s", "t"), step("b", "y")),
      s: sequence({}, "Text", step("a", "inner")),
      a: llm(),
      b: llm(TEXT),
    },
  ],
  [
    "a binding from an optional input that was never stored",
    ["nested_result_not_stored at pipe.m.steps[1]"],
    {
      m: sequence({}, "Text?", step("inner", "c"), step("b", "y")),
      inner: sequence({}, "Card", step("a", "other")),
      a: llm({}, "Card"),
      b: sequence({ c: "Card?" }, "Text?", bind("c.title", "y")),
    },
  ],
);

passes(
  [
    "a nested sequence's inner result",
    [],
    {
      m: sequence({}, "Text", step("s", "x"), step("b", "y")),
      s: sequence({}, "Text", step("a", "t")),
      a: llm(),
      b: llm(TEXT),
    },
  ],
  [
    "a result that nothing reads",
    ["unread_result at pipe.m.steps[0].result: x"],
    { m: sequence({}, "Text", step("a", "x"), step("a", "y")), a: llm() },
  ],
);
