import { construct, llm, sequence, step, TEXT } from "../../support/methods.js";
import { refuses } from "../../support/verdicts.js";

refuses(
  [
    "a pipe with the name of another's draft",
    ["preliminary_text_unsupported at pipe.a.structuring_method: preliminary_text"],
    { a: llm({}, "Score", { structuring_method: "preliminary_text" }), a__draft_text: llm() },
  ],
  [
    "a preliminary text beside a construct",
    ["preliminary_text_unsupported at pipe.a.structuring_method: preliminary_text"],
    {
      a: llm({}, "Card", { structuring_method: "preliminary_text" }),
      b: construct(TEXT, "Card", { title: { from: "t" } }),
    },
  ],
  [
    "a preliminary text's result",
    ["nested_result_not_stored at pipe.m.steps[1]"],
    {
      m: sequence({}, "Text", step("a", "c"), step("b", "y")),
      a: llm({}, "Card", { structuring_method: "preliminary_text" }),
      b: llm({ c: "Card" }),
    },
  ],
);
