import { field, holding, llm, operator, out, TEXT, template } from "../../support/methods.js";
import { passes, refuses } from "../../support/verdicts.js";

refuses(
  [
    "a template that outputs a look-alike of Html",
    ["inadequate_output_concept at pipe.a.output: Out"],
    { a: template({}, "x", "Out") },
    out({ inner_html: field("text"), css_class: field("text", { required: false }) }),
  ],
  ["an image out of an LLM", ["llm_output_cannot_be_image at pipe.a.output: Page"], { a: llm({}, "Page") }],
  ["Anything out of an LLM", ["inadequate_output_concept at pipe.a.output: Anything"], { a: llm({}, "Anything") }],
  [
    "a structure out of a template",
    ["inadequate_output_concept at pipe.a.output: Card"],
    { a: template({}, "x", "Card") },
  ],
  [
    "text into an extraction",
    ["input_stuff_spec_mismatch at pipe.a.inputs.t: Text"],
    { a: operator("PipeExtract", TEXT, "Page[]") },
  ],
  [
    "page views of an image",
    ["invalid_declaration at pipe.a.page_views: true"],
    { a: operator("PipeExtract", { i: "Image" }, "Page[]", { page_views: true }) },
  ],
  [
    "text out of a structuring",
    ["inadequate_output_concept at pipe.a.output: Poem"],
    { a: operator("PipeStructure", TEXT, "Poem") },
  ],
  [
    "a model's output that holds a Python class",
    ["inadequate_output_concept at pipe.a.output: Out"],
    { a: llm({}, "Out") },
    { Base: { structure: "TextContent" }, ...out({ a: field("integer"), b: holding("Base") }) },
  ],
);

passes([
  "a spreadsheet, which only the standard reads",
  ["refused_by_runtime at pipe.a.inputs.d: Document"],
  { a: operator("PipeStructure", { d: "Document" }, "Score[]", { row_field: "points" }) },
]);
