import { feeding, field, llm, out } from "../../support/methods.js";
import { passes, refuses } from "../../support/verdicts.js";

refuses(
  [
    "a look-alike with another default",
    ["input_stuff_spec_mismatch at pipe.m.steps[1].pipe: b"],
    feeding("Out", "Other"),
    {
      ...out({ a: field("text", { required: false, default_value: "x" }) }),
      Other: { structure: { a: field("text", { required: false, default_value: "y" }) } },
    },
  ],
  [
    "a look-alike with its required fields in another order",
    ["input_stuff_spec_mismatch at pipe.m.steps[1].pipe: b"],
    feeding("Out", "Other"),
    {
      ...out({ a: field("text"), b: field("text") }),
      Other: { structure: { b: field("text"), a: field("text") } },
    },
  ],
  ["another structure", ["input_stuff_spec_mismatch at pipe.m.steps[1].pipe: b"], feeding("Score", "Card")],
  ["a list for one value", ["input_stuff_spec_mismatch at pipe.m.steps[1].pipe: b"], feeding("Text[]", "Text")],
  ["any count for a fixed one", ["input_stuff_spec_mismatch at pipe.m.steps[1].pipe: b"], feeding("Text[]", "Text[2]")],
  [
    "a structure that imitates Number",
    ["input_stuff_spec_mismatch at pipe.m.steps[1].pipe: b"],
    feeding("Number", "Out"),
    out({ number: field("number") }),
  ],
);

passes(
  ["a refinement for its parent", [], feeding("Gold", "Card")],
  ["any count for an open input", [], feeding("Card[]", "Anything")],
  ["a fixed count for a list, and [1] as one", [], { ...feeding("Text[3]", "Text[]"), c: llm({}, "Text[1]") }],
  ["a parent for its refinement", ["loose_input_match at pipe.m.steps[1].pipe: b"], feeding("Card", "Gold")],
  ["the same fields under another name", ["loose_input_match at pipe.m.steps[1].pipe: b"], feeding("Twin", "Card")],
);
