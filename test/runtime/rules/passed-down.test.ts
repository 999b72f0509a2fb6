import {
  batch,
  bind,
  condition,
  construct,
  field,
  holding,
  judge,
  listOf,
  llm,
  operator,
  parallel,
  prompting,
  sequence,
  step,
  TEXT,
  template,
} from "../../support/methods.js";
import { passes, refuses } from "../../support/verdicts.js";

const FRAME = {
  Frame: { structure: { name: field("text"), art: holding("Image", { required: false }), files: listOf("Document") } },
};
const framed = (reader, ...between) => ({
  m: sequence({}, "Text", step("make", "f"), ...between, step("see", "o")),
  make: construct({}, "Frame", { name: "x", files: [] }),
  see: reader,
});

const LISTS = { xs: "Text[]", ts: "Text[]" };
const batches = { all: batch({ xs: "Text[]", t: "Text" }, "Text[]", "each"), each: llm({ x: "Text", t: "Text" }) };
const EACH_T = { batch_over: "ts", batch_as: "t" };

const routed = (result) => ({
  m: sequence(TEXT, "Text", step("pick", "r"), step("read", "o")),
  pick: condition(TEXT, "Text", "t.text", { a: "long" }, "write"),
  long: sequence(TEXT, "Text", step("write", result)),
  write: llm(TEXT),
  read: llm({ r: "Text" }),
});

const drawing = (settings) => ({ a: operator("PipeImgGen", {}, "Image", { prompt: "Draw", ...settings }) });
const CLEAR = { background: "transparent", output_format: "png" };
const DATED = { Dated: { structure: { day: field("date") } } };

refuses(
  [
    "an image that a construct leaves unset",
    ["attachment_missing at pipe.see.prompt: f"],
    framed(prompting({ f: "Frame" }, "$f.art")),
    FRAME,
  ],
  [
    "an empty list of files",
    ["attachment_missing at pipe.see.prompt: ds"],
    framed(prompting({ ds: "Document[]" }, "$ds"), bind("f.files", "ds")),
    FRAME,
  ],
  [
    "a PipeBatch under a branch's batch_over",
    ["batch_inside_inline_batch at pipe.m.branches[0].batch_over: ts"],
    { m: parallel(LISTS, "Composite", step("all", "o", EACH_T)), ...batches },
  ],
  [
    "a count below zero that reaches a model through a sequence",
    ["negative_count at pipe.m.steps[0].nb_output: -"],
    {
      m: sequence({}, "Text", step("s", "x", { nb_output: -2 }), step("a", "y")),
      s: sequence({}, "Text", step("a", "x")),
      a: llm(),
    },
  ],
  [
    "a binding on one value that is asked to be several",
    ["binding_count_mismatch at pipe.m.steps[1].from: x"],
    { m: sequence({}, "Text[]", step("a", "x", { nb_output: 2 }), bind("x", "y")), a: template({}, "Hi") },
  ],
  [
    "a branch of another concept for an optional field",
    ["output_invalid at pipe.m.branches[0]"],
    { m: parallel({}, "Out", step("a", "card")), a: llm({}, "Score") },
    { Out: { structure: { card: holding("Card", { required: false }) } } },
  ],
  [
    "quality beside nb_steps",
    ["invalid_declaration at pipe.a.model.nb_steps: 4"],
    drawing({ model: { model: "flux-2", quality: "low", nb_steps: 4 } }),
  ],
  [
    "a quoted boolean in a model's settings",
    ["invalid_value at pipe.a.model.is_moderated: true"],
    drawing({ model: { model: "flux-2", is_moderated: "true" } }),
  ],
  [
    "a clear background from a model that draws none",
    ["image_background_unsupported at pipe.a.background: transparent"],
    drawing({ model: "gpt-image-2", ...CLEAR }),
  ],
  [
    "place_holder in an image's prompt",
    ["missing_input_variable at pipe.a.prompt: place_holder"],
    drawing({ prompt: "{{ place_holder }}" }),
  ],
  [
    "with_images for a judge that sees none",
    ["model_capability_unsupported at pipe.a.model: @default"],
    { a: judge({ p: "Page" }, "YesNo", { prompt: "{{ p | with_images }}" }) },
  ],
  [
    "an empty template in a construct",
    ["invalid_value at pipe.a.construct.title.template"],
    { a: construct({}, "Card", { title: { template: "" } }) },
  ],
  [
    "the hour of a date",
    ["field_path_unresolved at pipe.a.construct.points.from: hour"],
    { a: construct({ d: "Dated" }, "Score", { points: { from: "d.day.hour" } }) },
    DATED,
  ],
);

passes(
  [
    "a PipeBatch under a PipeBatch",
    [],
    { m: { ...batch(LISTS, "Text[]", "all"), input_list_name: "ts", input_item_name: "t" }, ...batches },
  ],
  ["an unset image that no prompt names", [], framed(prompting({ f: "Frame" }, "$f.name")), FRAME],
  ["a clear background from a model that draws one", [], drawing({ model: "gpt-image-1.5", ...CLEAR })],
  [
    "an outcome that stores its condition's result under another name",
    ["outcome_result_not_stored at pipe.m.steps[0].result: r"],
    routed("other"),
  ],
  ["an outcome that stores its condition's result", [], routed("r")],
);
