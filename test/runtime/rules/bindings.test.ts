import { bind, field, llm, out, parallel, sequence, step, TEXT } from "../../support/methods.js";
import { refuses } from "../../support/verdicts.js";

refuses(
  ...["number", "boolean", "date", "time"].map((type) => [
    `a binding of choices declared as a ${type}`,
    ["binding_choices_mistyped at pipe.m.steps[0].from: o"],
    { m: sequence({ o: "Out" }, "Text", bind("o.a", "t"), step("a", "y")), a: llm(TEXT, "Text") },
    out({ a: field(type, { choices: ["1", "2"] }) }),
  ]),
  [
    "an input named main_stuff, read after a step",
    ["field_path_unresolved at pipe.m.steps[1].from: title"],
    {
      m: sequence({ main_stuff: "Card" }, "Text", step("a", "x"), bind("main_stuff.title", "y")),
      a: llm(),
    },
  ],
  [
    "a binding into Text",
    ["field_path_unresolved at pipe.m.steps[0].from: text"],
    { m: sequence(TEXT, "Text", bind("t.text", "x")) },
  ],
  [
    "a binding in a branch",
    ["binding_step_invalid at pipe.m.branches[0]"],
    { m: parallel({ c: "Card" }, "Composite", bind("c.title", "x")) },
  ],
);
