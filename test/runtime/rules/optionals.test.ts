import {
  bind,
  condition,
  construct,
  holding,
  llm,
  out,
  overItems,
  parallel,
  prompting,
  sequence,
  step,
  TEXT,
} from "../../support/methods.js";
import { passes, refuses } from "../../support/verdicts.js";

refuses(
  ["an unguarded optional", ["optional_input_unguarded at pipe.a.prompt: t"], { a: prompting({ t: "Text?" }, "$t") }],
  ["an optional list", ["optional_marker_invalid at pipe.a.output: Text"], { a: llm({}, "Text[]?") }],
  [
    "an absence that escapes",
    ["optional_output_required at pipe.m.output: Text"],
    { m: sequence({ t: "Text?" }, "Text", step("a", "x")), a: llm(TEXT) },
  ],
  [
    "a binding of an optional field",
    ["optional_output_required at pipe.m.output: Text"],
    { m: sequence({ c: "Card" }, "Text", bind("c.note", "x")) },
  ],
  [
    "continue with no ?",
    ["optional_output_required at pipe.m.output: Text"],
    { m: condition(TEXT, "Text", "t", { a: "a" }, "continue"), a: llm() },
  ],
  [
    "a branch that may be absent, for a required field",
    ["optional_branch_required_field at pipe.m.branches[0]"],
    { m: parallel({ t: "Text?" }, "Out", step("a", "a")), a: llm(TEXT) },
    out({ a: holding("Text") }),
  ],
);

passes(
  [
    "a skipped step that gives a list",
    [],
    {
      m: sequence({ t: "Text?", xs: "Text[]" }, "Text[]", step("a", "y", overItems)),
      a: llm({ ...TEXT, x: "Text" }),
    },
  ],
  [
    "an unguarded read in a construct",
    [
      "may_fail_live at pipe.a.construct.title.template: t",
      "optional_input_unguarded at pipe.a.construct.title.template: t",
    ],
    { a: construct({ t: "Text?" }, "Card", { title: { template: "$t" } }) },
  ],
);
