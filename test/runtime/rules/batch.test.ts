import { batch, llm, overItems, prompting, sequence, step } from "../../support/methods.js";
import { passes, refuses } from "../../support/verdicts.js";

refuses(
  [
    "a field of an item in a batch of lists",
    ["template_render_failed at pipe.b.prompt: top"],
    {
      m: sequence({ xs: "Text[]" }, "Text", step("a", "hands", overItems), step("b", "y")),
      a: llm({ x: "Text" }, "Hand[]"),
      b: prompting({ hands: "Hand[]" }, "{{ hands[0].top.title }}"),
    },
  ],
  [
    "a batch over one value",
    ["inadequate_input_multiplicity at pipe.m.inputs.xs: Text"],
    { m: batch({ xs: "Text" }, "Text[]", "a"), a: llm({ x: "Text" }) },
  ],
  [
    "a batch whose pipe ignores the item",
    ["batch_item_unread at pipe.m.branch_pipe_code: a"],
    { m: batch({ xs: "Text[]" }, "Text[]", "a"), a: llm() },
  ],
  [
    "a structured item for an image",
    ["input_stuff_spec_mismatch at pipe.a.prompt: x"],
    { m: batch({ xs: "Card[]" }, "Text[]", "a"), a: llm({ x: "Image" }) },
  ],
  [
    "an item named as an input",
    ["batch_item_name_collision at pipe.m.input_item_name: x"],
    { m: batch({ xs: "Text[]", x: "Text" }, "Text[]", "a"), a: llm({ x: "Text" }) },
  ],
  [
    "an item named as its list",
    ["batch_item_name_collision at pipe.m.steps[0].batch_as: xs"],
    {
      m: sequence({ xs: "Text[]" }, "Text[]", step("a", "y", { batch_over: "xs", batch_as: "xs" })),
      a: llm({ xs: "Text" }),
    },
  ],
);

passes(
  [
    "a dotted batch",
    [],
    {
      m: sequence({ h: "Hand" }, "Text[]", step("a", "y", { batch_over: "h.cards", batch_as: "x" })),
      a: llm({ x: "Card" }),
    },
  ],
  [
    "a batch with a single output",
    ["loose_output_match at pipe.m.output: Text"],
    { m: batch({ xs: "Text[]" }, "Text", "a"), a: llm({ x: "Text" }) },
  ],
);
