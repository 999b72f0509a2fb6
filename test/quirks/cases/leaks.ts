import {
  batch,
  bind,
  bundle,
  condition,
  construct,
  field,
  llm,
  operator,
  prompting,
  sequence,
  step,
  TEXT,
} from "../../support/methods.js";
import { gives, refused, valid } from "../case.js";

const viewing = (settings) =>
  bundle({
    m: sequence({ d: "Document" }, "Text[]", step("cut", "ps"), step("see", "o", { batch_over: "ps", batch_as: "p" })),
    cut: operator("PipeExtract", { d: "Document" }, "Page[]", settings),
    see: prompting({ p: "Page" }, "{% if p.page_view %}$p.page_view{% endif %}"),
  });

const nested = (list, item) =>
  bundle({
    m: sequence({ xs: "Text[]", [list]: "Text[]" }, "Text[]", step("one", "o", { batch_over: list, batch_as: item })),
    one: sequence({ xs: "Text[]", [item]: "Text" }, "Text", step("all", "ys"), step("sum", "s")),
    all: batch({ xs: "Text[]" }, "Text[]", "each"),
    each: llm({ x: "Text" }),
    sum: llm({ ys: "Text[]", [item]: "Text" }),
  });

const routed = (fallback) =>
  bundle({
    m: sequence(TEXT, "Text", step("pick", "r"), step("read", "o")),
    pick: condition(TEXT, "Text", "t.text", { a: "named", b: "unnamed" }, fallback),
    named: sequence(TEXT, "Text", step("write", "r")),
    unnamed: sequence(TEXT, "Text", { pipe: "write" }),
    write: llm(TEXT),
    read: llm({ r: "Text" }),
  });

const asked = (count) =>
  bundle({
    m: sequence({ xs: "Text[2]" }, "Text[]", step("copy", "o", { nb_output: count })),
    copy: sequence({ xs: "Text[2]" }, "Text[2]", bind("xs", "o")),
  });

const searching = (settings) =>
  bundle({
    a: operator("PipeSearch", {}, "SearchResult", { prompt: "Go", model: { model: "linkup-deep", ...settings } }),
  });
const structured = (structure) => bundle({ a: llm({}, "Out") }, { Out: { structure } });
const reading = (expression) => bundle({ a: prompting(TEXT, `{{ ${expression} }}`) });

const drawing = (count) =>
  bundle({
    m: sequence({}, "Text", step("draw", "xs", count), step("see", "o")),
    draw: operator("PipeImgGen", {}, "Image", { prompt: "A kite" }),
    see: llm({ xs: "Image[]" }),
  });

const showing = (settings, shown) =>
  bundle({
    m: sequence({ d: "Document" }, "Text", step("cut", "ps"), step("see", "o")),
    cut: operator("PipeExtract", { d: "Document" }, "Page[]", settings),
    see: prompting({ ps: "Page[]" }, `{% for p in ps %}{{ ${shown} | with_images }}{% endfor %}`),
  });

export default {
  "images-ignore-multiple-output": [
    refused("input_stuff_spec_mismatch", drawing({ multiple_output: true })),
    valid(drawing({ nb_output: 2 })),
  ],
  "with-images-takes": [
    valid(showing({ page_views: true }, "p.page_view")),
    refused("template_render_failed", showing({}, "p.page_view")),
    refused("template_render_failed", showing({}, "p.text_and_images.text")),
    refused("template_render_failed", showing({}, "loop.index")),
  ],
  "attachment-needed": [refused("attachment_missing", viewing({})), valid(viewing({ page_views: true }))],
  "batch-names-leak": [refused("batch_inside_inline_batch", nested("ts", "t")), valid(nested("xs", "x"))],
  "one-outcome-stores": [refused("nested_result_not_stored", routed("unnamed")), valid(routed("named"))],
  "binding-counts": [refused("inadequate_output_multiplicity", asked(3)), valid(asked(2))],
  "strict-model-settings": [
    refused("invalid_value", searching({ max_results: "2" })),
    valid(searching({ max_results: 2 })),
  ],
  "value-like-a-bundle": [
    refused("invalid_concept", structured({ pipe: field("text"), main_pipe: field("text") }), "no verdict"),
    valid(structured({ main_pipe: field("text") })),
  ],
  "infinite-default": [
    refused("invalid_default", structured({ top: field("number", { required: false, default_value: Infinity }) })),
  ],
  "get-default-by-name": [
    refused("template_render_failed", reading("t.get('text', 'none')")),
    valid(reading("t.get('text', default='none')")),
  ],
  "construct-date-parts": [
    gives(
      { year: 2031 },
      bundle(
        { a: construct({ day: "Date" }, "Out", { year: { from: "day.date.year" } }) },
        { Out: { structure: { year: field("integer") } } },
        { main_pipe: "a" },
      ),
      { day: "2031-05-06" },
    ),
  ],
};
