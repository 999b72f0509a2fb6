import { construct, holding, llm, operator, out, parallel, step } from "../../support/methods.js";
import { passes, refuses } from "../../support/verdicts.js";

refuses(
  [
    "a refinement into a parallel's branch",
    ["input_stuff_spec_mismatch at pipe.m.inputs.c: Gold"],
    { m: parallel({ c: "Gold" }, "Composite", step("a", "x")), a: llm({ c: "Card" }) },
  ],
  [
    "a text branch for a text field",
    ["output_invalid at pipe.m.branches[0]"],
    { m: parallel({}, "Card", step("a", "title")), a: llm() },
  ],
  [
    "a search for a field of its refinement",
    ["output_invalid at pipe.m.branches[0]"],
    { m: parallel({}, "Out", step("a", "a")), a: operator("PipeSearch", {}, "News", { prompt: "x" }) },
    { ...out({ a: holding("News") }), News: { refines: "SearchResult" } },
  ],
  [
    "a result with no field",
    ["inadequate_output_concept at pipe.m.output: Out"],
    { m: parallel({}, "Out", step("a", "a"), step("a", "b")), a: llm() },
    out({ a: holding("Text") }),
  ],
  [
    "two branches with one result",
    ["branch_result_collision at pipe.m.branches[1].result: x"],
    { m: parallel({}, "Composite", step("a", "x"), step("a", "x")), a: llm() },
  ],
);

passes([
  "a count that a branch ignores",
  [],
  { m: parallel({}, "Out", step("a", "c", { nb_output: 2 })), a: construct({}, "Card", { title: "x" }) },
  out({ c: holding("Card") }),
]);
