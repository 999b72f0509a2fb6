import { describe, expect, it } from "vitest";
import {
  batch,
  bind,
  bundle,
  CONCEPTS,
  choices,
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
import { errorTypes, inline, warningTypes } from "../../support/project.js";

const check = (pipes, concepts = {}) => inline("validate", bundle(pipes, { ...CONCEPTS, ...concepts }));
const out = (structure) => ({ Out: { structure } });
const feeding = (given, wanted) => ({
  m: sequence({}, "Text", step("a", "x"), step("b", "y")),
  a: { output: given },
  b: { inputs: { x: wanted }, output: "Text" },
});
const overItems = { batch_over: "xs", batch_as: "x" };
const image = (more, output = "Image") => ({ a: operator("PipeImgGen", {}, output, { prompt: "A cat", ...more }) });
const chain = (length) =>
  Object.fromEntries(
    Array.from({ length }, (_, at) => [
      `p${at}`,
      at === length - 1 ? llm() : sequence({}, "Text", step(`p${at + 1}`, "x")),
    ]),
  );

/** Each row is refused with exactly one error, of this `error_type`. */
const REFUSED = {
  concepts: [
    ...['a "b"', 'a """ b', "a\\", "C:\\Users"].map((description) => [
      `the description ${description}`,
      "invalid_concept_description",
      {},
      { Out: { description } },
    ]),
    [
      "an unknown concept, as one error",
      "unknown_concept",
      { m: sequence({}, "Card", step("a", "x"), step("b", "y")), a: llm({}, "Crad"), b: llm({ x: "Card" }, "Card") },
    ],
    ["a field of an undeclared concept", "unknown_concept", {}, out({ a: holding("Nope") })],
    ["a concept that holds a list of itself", "circular_dependency_error", {}, out({ a: listOf("Out") })],
    ["an invented field key", "unknown_key", {}, out({ a: field("text", { placeholder: "y" }) })],
    ["required beside a default", "invalid_declaration", {}, out({ a: field("text", { default_value: "x" }) })],
    [
      "a default of another type",
      "invalid_declaration",
      {},
      out({ a: field("date", { required: false, default_value: "x" }) }),
    ],
    [
      "a dict with other keys than text",
      "invalid_declaration",
      {},
      out({ a: field("dict", { key_type: "integer", value_type: "text" }) }),
    ],
    ["a keyword as a field", "invalid_declaration", {}, out({ class: field("text") })],
    ["a field named after its type", "invalid_concept", {}, out({ date: field("date") })],
    ["a refinement of Anything", "invalid_concept", {}, { Out: { refines: "Anything" } }],
    ["a structure that names no class", "invalid_concept", {}, { Out: { structure: "Nope" } }],
    ["a native's name", "reserved_name", {}, { Rating: {} }],
  ],
  operators: [
    [
      "an unknown field in a document's name",
      "template_render_failed",
      { a: operator("PipeDocGen", { c: "Card" }, "Document", { format: "pdf", filename: "{{ c.titel }}" }) },
    ],
    [
      "a template that outputs a look-alike of Html",
      "inadequate_output_concept",
      { a: template({}, "x", "Out") },
      out({ inner_html: field("text"), css_class: field("text", { required: false }) }),
    ],
    ["an input named place_holder", "extraneous_input_variable", { a: llm({ place_holder: "Text" }) }],
    [
      "a pipe with the name of another's draft",
      "preliminary_text_unsupported",
      { a: llm({}, "Score", { structuring_method: "preliminary_text" }), a__draft_text: llm() },
    ],
    [
      "a list where a prompt attaches one image",
      "input_stuff_spec_mismatch",
      {
        m: sequence({}, "Text", step("pick", "x"), step("b", "y")),
        pick: condition({}, "Image", "'a'", { a: "a" }),
        a: { output: "Image[]" },
        b: llm({ x: "Image" }),
      },
    ],
    ["a field named cls", "invalid_declaration", {}, out({ cls: field("text") })],
    ["an undeclared variable", "missing_input_variable", { a: prompting({}, "$x") }],
    ["a misspelt variable, as one error", "missing_input_variable", { a: prompting({ topic: "Text" }, "$topik") }],
    ["an unread input", "extraneous_input_variable", { a: prompting(TEXT, "Go") }],
    ["an inline @input, as one error", "inline_block_sigil", { a: prompting(TEXT, "See @t now") }],
    ["an unguarded optional", "optional_input_unguarded", { a: prompting({ t: "Text?" }, "$t") }],
    ["an optional list", "optional_marker_invalid", { a: llm({}, "Text[]?") }],
    ["an input named self", "invalid_name_syntax", { a: llm({ self: "Text" }) }],
    [
      "a misspelt style key",
      "unknown_key",
      { a: llm({}, "Text", { templating_style: { tag_style: "xml", text_fromat: "plain" } }) },
    ],
    ["an unknown field in $", "template_render_failed", { a: prompting({ c: "Card" }, "$c.nope") }],
    ["a field of a list", "template_render_failed", { a: prompting({ c: "Card[]" }, "$c.title") }],
    ["a third item of a list input", "template_render_failed", { a: prompting({ c: "Card[]" }, "{{ c[2].title }}") }],
    ["an input used as a string", "template_render_failed", { a: prompting(TEXT, "{{ t | length }}") }],
    [
      "a fault behind a boolean",
      "template_render_failed",
      { a: prompting({ m: "Mood" }, "{% if not m.loud %}$m.nope{% endif %}") },
    ],
    ["a field of an attached image", "template_render_failed", { a: prompting({ i: "Image" }, "$i, {{ i.url }}") }],
    [
      "Jinja's own format filter",
      "template_invalid",
      { a: prompting({ s: "Score" }, "{{ '%d' | format(s.points) }}") },
    ],
    [
      "tag in an expression, under an if",
      "template_invalid",
      { a: template({ t: "Text?" }, { category: "expression", template: "@?t" }) },
    ],
    ["with_images on text", "invalid_image_reference", { a: prompting(TEXT, "{{ t | with_images }}") }],
    ["an image out of an LLM", "llm_output_cannot_be_image", { a: llm({}, "Page") }],
    ["Anything out of an LLM", "inadequate_output_concept", { a: llm({}, "Anything") }],
    ["a structure out of a template", "inadequate_output_concept", { a: template({}, "x", "Card") }],
    ["text into an extraction", "input_stuff_spec_mismatch", { a: operator("PipeExtract", TEXT, "Page[]") }],
    [
      "page views of an image",
      "invalid_declaration",
      { a: operator("PipeExtract", { i: "Image" }, "Page[]", { page_views: true }) },
    ],
    ["text out of a structuring", "inadequate_output_concept", { a: operator("PipeStructure", TEXT, "Poem") }],
    ["images with no count", "invalid_declaration", image({}, "Image[]")],
    [
      "a ratio that the model lacks",
      "image_shape_unsupported",
      image({ model: "$gen-image-fast", aspect_ratio: "landscape_16_9" }),
    ],
    ["transparency without png", "setting_unsupported", image({ background: "transparent" })],
    ["a judge with no model", "model_required", { a: judge(TEXT, "YesNo", { model: undefined }) }],
    [
      "a judge of the wrong verdict",
      "inadequate_output_concept",
      { a: judge(TEXT, "YesNo", { options: { a: "A", b: "B" } }) },
    ],
    ["an image for a text-only judge", "model_capability_unsupported", { a: judge({ i: "Image" }, "YesNo") }],
    [
      "a document that no engine prints",
      "document_engine_unavailable",
      { a: operator("PipeDocGen", TEXT, "Document", { format: "xlsx" }) },
    ],
    ["a document given to a judge", "model_capability_unsupported", { a: judge({ d: "Document" }, "YesNo") }],
    ...["{{ pages.page_view }}", "{% if pages.page_view %}Look.{% endif %}"].map((prompt) => [
      `an item's image read off its list: ${prompt}`,
      "template_render_failed",
      { a: prompting({ pages: "Page[]" }, prompt) },
    ]),
    ["a preset of another type", "unknown_model", { a: llm({}, "Text", { model: "$gen-image" }) }],
    [
      "reasoning that the model lacks",
      "model_capability_unsupported",
      { a: llm({}, "Text", { model: { model: "gpt-4o", temperature: 1, reasoning_effort: "low" } }) },
    ],
    [
      "a construct's unknown path",
      "field_path_unresolved",
      { a: construct({ c: "Card" }, "Card", { title: { from: "c.nope" } }) },
    ],
    ...[
      ["Hand", "h.cards", "Twin"],
      ["Hand", "h.cards", "Gold"],
      ["Hand", "h.cards", "Composite"],
      ["Text[]", "h.items", "Poem"],
      ["Anything[]", "h.items", "Text"],
    ].map(([given, from, wanted]) => [
      `${from} of ${given} copied into a list of ${wanted}`,
      "output_invalid",
      { a: construct({ h: given }, "Out", { a: { from } }) },
      out({ a: listOf(wanted) }),
    ]),
    [
      "an unknown inline search model",
      "unknown_model",
      { a: operator("PipeSearch", {}, "SearchResult", { prompt: "Tea", model: { model: "nope" } }) },
    ],
    [
      "an unknown inline document engine",
      "unknown_model",
      { a: operator("PipeDocGen", TEXT, "Document", { format: "pdf", model: { model: "nope" } }) },
    ],
    ...["", "@", " "].map((model) => [
      `the inline language model '${model}'`,
      "invalid_model_reference",
      { a: llm({}, "Text", { model: { model, temperature: 1 } }) },
    ]),
    ["a construct without a required field", "output_invalid", { a: construct({}, "Card", { note: "x" }) }],
    ["free text into choices", "output_invalid", { a: construct(TEXT, "Mood", { tone: { from: "t" }, loud: true }) }],
    [
      "text into a concept with no required field",
      "output_invalid",
      { a: construct(TEXT, "Out", { a: { from: "t" } }) },
      { ...out({ a: holding("Loose") }), Loose: { structure: { b: field("text", { required: false }) } } },
    ],
    [
      "a preliminary text beside a construct",
      "preliminary_text_unsupported",
      {
        a: llm({}, "Card", { structuring_method: "preliminary_text" }),
        b: construct(TEXT, "Card", { title: { from: "t" } }),
      },
    ],
  ],
  controllers: [
    ...["number", "boolean", "date", "time"].map((type) => [
      `a binding of choices declared as a ${type}`,
      "binding_choices_mistyped",
      { m: sequence({ o: "Out" }, "Text", bind("o.a", "t"), step("a", "y")), a: llm(TEXT, "Text") },
      out({ a: field(type, { choices: ["1", "2"] }) }),
    ]),
    ...["title", "snippet", "public_url"].map((unset) => [
      `a condition on the ${unset} of a generated document`,
      "condition_expression_empty",
      {
        m: sequence(TEXT, "Text", step("a", "x"), step("c", "y")),
        a: operator("PipeDocGen", TEXT, "Document", { format: "pdf" }),
        c: condition({ x: "Document" }, "Text", `x.${unset}`, { q: "l" }, "l"),
        l: llm(),
      },
    ]),
    [
      "a prompt that loops over a field of pages",
      "invalid_image_reference",
      { a: prompting({ o: "Out" }, "{% for p in o.pages %}$p{% endfor %}") },
      out({ pages: listOf("Page") }),
    ],
    [
      "a refinement of a Python class",
      "invalid_concept",
      {},
      { Base: { structure: "TextContent" }, Out: { refines: "Base" } },
    ],
    [
      "a model's output that holds a Python class",
      "inadequate_output_concept",
      { a: llm({}, "Out") },
      { Base: { structure: "TextContent" }, ...out({ a: field("integer"), b: holding("Base") }) },
    ],
    [
      "a construct that copies a value which is absent",
      "output_invalid",
      {
        m: sequence({}, "Card", step("a", "c"), bind("c.note", "t"), step("b", "y")),
        a: construct({}, "Card", { title: "x" }),
        b: construct({ t: "Text?" }, "Card", { title: "x", note: { from: "t" } }),
      },
    ],
    [
      "an input named main_stuff, read after a step",
      "field_path_unresolved",
      {
        m: sequence({ main_stuff: "Card" }, "Text", step("a", "x"), bind("main_stuff.title", "y")),
        a: llm(),
      },
    ],
    [
      "a look-alike with another default",
      "input_stuff_spec_mismatch",
      feeding("Out", "Other"),
      {
        ...out({ a: field("text", { required: false, default_value: "x" }) }),
        Other: { structure: { a: field("text", { required: false, default_value: "y" }) } },
      },
    ],
    [
      "a look-alike with its required fields in another order",
      "input_stuff_spec_mismatch",
      feeding("Out", "Other"),
      {
        ...out({ a: field("text"), b: field("text") }),
        Other: { structure: { b: field("text"), a: field("text") } },
      },
    ],
    [
      "a field of an item in a batch of lists",
      "template_render_failed",
      {
        m: sequence({ xs: "Text[]" }, "Text", step("a", "hands", overItems), step("b", "y")),
        a: llm({ x: "Text" }, "Hand[]"),
        b: prompting({ hands: "Hand[]" }, "{{ hands[0].top.title }}"),
      },
    ],
    [
      "a binding from an optional input that was never stored",
      "nested_result_not_stored",
      {
        m: sequence({}, "Text?", step("inner", "c"), step("b", "y")),
        inner: sequence({}, "Card", step("a", "other")),
        a: llm({}, "Card"),
        b: sequence({ c: "Card?" }, "Text?", bind("c.title", "y")),
      },
    ],
    [
      "a condition whose last outcome by its full name stores nothing",
      "nested_result_not_stored",
      {
        m: sequence({}, "Text", step("pick", "t"), step("b", "y")),
        pick: condition({}, "Text", "'x'", { x: "d.last", y: "first" }),
        last: sequence({}, "Text", step("first", "other")),
        first: llm(),
        b: llm(TEXT),
      },
    ],
    ["an unknown pipe, as one error", "unknown_pipe", { m: sequence(TEXT, "Text", step("nope", "x")) }],
    ["a step's need", "missing_input_variable", { m: sequence({}, "Text", step("a", "x")), a: llm(TEXT) }],
    [
      "an input that no step needs",
      "extraneous_input_variable",
      { m: sequence(TEXT, "Text", step("a", "x")), a: llm() },
    ],
    ["another structure", "input_stuff_spec_mismatch", feeding("Score", "Card")],
    ["a list for one value", "input_stuff_spec_mismatch", feeding("Text[]", "Text")],
    ["any count for a fixed one", "input_stuff_spec_mismatch", feeding("Text[]", "Text[2]")],
    [
      "a structure that imitates Number",
      "input_stuff_spec_mismatch",
      feeding("Number", "Out"),
      out({ number: field("number") }),
    ],
    [
      "a refinement into a parallel's branch",
      "input_stuff_spec_mismatch",
      { m: parallel({ c: "Gold" }, "Composite", step("a", "x")), a: llm({ c: "Card" }) },
    ],
    [
      "outcomes that take an input differently",
      "input_stuff_spec_mismatch",
      {
        m: condition({ c: "Card" }, "Text", "c.title", { a: "a", b: "b" }),
        a: llm({ c: "Twin" }),
        b: llm({ c: "Card" }),
      },
    ],
    [
      "an expression on an input that an outcome leaves open",
      "condition_expression_empty",
      { m: condition({ c: "Card" }, "Text", "c.title", { a: "a" }), a: llm({ c: "Dynamic" }) },
    ],
    ["a sequence's concept", "inadequate_output_concept", { m: sequence({}, "Score", step("a", "x")), a: llm() }],
    [
      "a sequence's count",
      "inadequate_output_multiplicity",
      { m: sequence({}, "Text", step("a", "x", { nb_output: 2 })), a: llm() },
    ],
    [
      "a count that reaches every inner step",
      "template_render_failed",
      {
        m: sequence({}, "Text[]", step("s", "y", { nb_output: 2 })),
        s: sequence({}, "Text", step("a", "t"), step("b", "y")),
        a: llm(),
        b: prompting(TEXT, "$t.text"),
      },
    ],
    [
      "a nested sequence's result",
      "nested_result_not_stored",
      {
        m: sequence({}, "Text", step("s", "t"), step("b", "y")),
        s: sequence({}, "Text", step("a", "inner")),
        a: llm(),
        b: llm(TEXT),
      },
    ],
    [
      "a preliminary text's result",
      "nested_result_not_stored",
      {
        m: sequence({}, "Text", step("a", "c"), step("b", "y")),
        a: llm({}, "Card", { structuring_method: "preliminary_text" }),
        b: llm({ c: "Card" }),
      },
    ],
    [
      "a failing pipe, once for all above it",
      "template_render_failed",
      {
        m: sequence({}, "Text", step("s", "x")),
        s: sequence({}, "Text", step("a", "x")),
        a: prompting({}, "{{ 1 // 0 }}"),
      },
    ],
    [
      "an unset field of a drawn image",
      "template_render_failed",
      {
        m: sequence({}, "Text", step("a", "i"), step("b", "y")),
        ...image({}),
        b: prompting({ i: "Image" }, "$i.caption.title"),
      },
    ],
    [
      "an absence that escapes",
      "optional_output_required",
      { m: sequence({ t: "Text?" }, "Text", step("a", "x")), a: llm(TEXT) },
    ],
    [
      "a binding of an optional field",
      "optional_output_required",
      { m: sequence({ c: "Card" }, "Text", bind("c.note", "x")) },
    ],
    ["a binding into Text", "field_path_unresolved", { m: sequence(TEXT, "Text", bind("t.text", "x")) }],
    [
      "a binding in a branch",
      "binding_step_invalid",
      { m: parallel({ c: "Card" }, "Composite", bind("c.title", "x")) },
    ],
    [
      "continue with no ?",
      "optional_output_required",
      { m: condition(TEXT, "Text", "t", { a: "a" }, "continue"), a: llm() },
    ],
    [
      "outcomes of two concepts",
      "inadequate_output_concept",
      { m: condition(TEXT, "Text", "t", { a: "a", b: "b" }), a: llm(), b: llm({}, "Poem") },
    ],
    ["an unparsable expression", "template_syntax_error", { m: condition(TEXT, "Text", "t ==", { a: "a" }), a: llm() }],
    [
      "an expression with no else",
      "condition_expression_empty",
      { m: condition({ m: "Mood" }, "Text", "'a' if m.loud", { a: "a" }), a: llm() },
    ],
    ["a text branch for a text field", "output_invalid", { m: parallel({}, "Card", step("a", "title")), a: llm() }],
    [
      "a search for a field of its refinement",
      "output_invalid",
      { m: parallel({}, "Out", step("a", "a")), a: operator("PipeSearch", {}, "News", { prompt: "x" }) },
      { ...out({ a: holding("News") }), News: { refines: "SearchResult" } },
    ],
    [
      "a result with no field",
      "inadequate_output_concept",
      { m: parallel({}, "Out", step("a", "a"), step("a", "b")), a: llm() },
      out({ a: holding("Text") }),
    ],
    [
      "a branch that may be absent, for a required field",
      "optional_branch_required_field",
      { m: parallel({ t: "Text?" }, "Out", step("a", "a")), a: llm(TEXT) },
      out({ a: holding("Text") }),
    ],
    [
      "two branches with one result",
      "branch_result_collision",
      { m: parallel({}, "Composite", step("a", "x"), step("a", "x")), a: llm() },
    ],
    [
      "a batch over one value",
      "inadequate_input_multiplicity",
      { m: batch({ xs: "Text" }, "Text[]", "a"), a: llm({ x: "Text" }) },
    ],
    [
      "a batch whose pipe ignores the item",
      "batch_item_unread",
      { m: batch({ xs: "Text[]" }, "Text[]", "a"), a: llm() },
    ],
    [
      "a structured item for an image",
      "input_stuff_spec_mismatch",
      { m: batch({ xs: "Card[]" }, "Text[]", "a"), a: llm({ x: "Image" }) },
    ],
    [
      "an item named as an input",
      "batch_item_name_collision",
      { m: batch({ xs: "Text[]", x: "Text" }, "Text[]", "a"), a: llm({ x: "Text" }) },
    ],
    [
      "an item named as its list",
      "batch_item_name_collision",
      {
        m: sequence({ xs: "Text[]" }, "Text[]", step("a", "y", { batch_over: "xs", batch_as: "xs" })),
        a: llm({ xs: "Text" }),
      },
    ],
    ["a condition that calls itself", "circular_dependency_error", { m: condition(TEXT, "Text", "t", { a: "m" }) }],
    ["21 pipes deep", "pipe_depth_exceeded", chain(21)],
    [
      "a package that is not installed",
      "dependency_missing",
      { m: sequence(TEXT, "Text", step("github.com/acme/tools->x.y", "x")) },
    ],
  ],
};

for (const [group, rows] of Object.entries(REFUSED)) {
  describe(`refuses, in ${group}`, () => {
    it.each(rows.map(([name, type, pipes, concepts]) => ({ name, type, pipes, concepts })))(
      "$name",
      async ({ type, pipes, concepts }) => {
        const result = await check(pipes, concepts);
        expect(errorTypes(result)).toEqual([type]);
        expect(result).toMatchObject({
          success: false,
          is_valid: false,
          validation_errors: [{ hint: expect.stringMatching(/\w/), location: { line: expect.any(Number) } }],
        });
      },
    );
  });
}

describe("passes", () => {
  it.each(
    [
      ["a refinement for its parent", [], feeding("Gold", "Card")],
      ["any count for an open input", [], feeding("Card[]", "Anything")],
      ["a fixed count for a list, and [1] as one", [], { ...feeding("Text[3]", "Text[]"), c: llm({}, "Text[1]") }],
      ["20 pipes deep", [], chain(20)],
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
        "a dotted batch",
        [],
        {
          m: sequence({ h: "Hand" }, "Text[]", step("a", "y", { batch_over: "h.cards", batch_as: "x" })),
          a: llm({ x: "Card" }),
        },
      ],
      [
        "a skipped step that gives a list",
        [],
        {
          m: sequence({ t: "Text?", xs: "Text[]" }, "Text[]", step("a", "y", overItems)),
          a: llm({ ...TEXT, x: "Text" }),
        },
      ],
      [
        "natives unwrapped by a construct",
        [],
        {
          a: construct({ ...TEXT, n: "Number", ts: "Text[]" }, "Out", {
            a: { from: "t" },
            b: { from: "n" },
            c: { from: "ts" },
          }),
        },
        out({ a: field("text", { required: false }), b: field("number"), c: field("list", { item_type: "text" }) }),
      ],
      [
        "several questions",
        [],
        {
          a: judge(TEXT, "Out", {
            question: undefined,
            questions: { ok: { question: "So?" }, level: { question: "How?", levels: ["low", "high"] } },
          }),
        },
        out({ ok: holding("YesNo"), level: holding("Rating") }),
      ],
      [
        "an unguarded read in a construct",
        ["optional_input_unguarded"],
        { a: construct({ t: "Text?" }, "Card", { title: { template: "$t" } }) },
      ],
      [
        "a whole list converted, and a refinement's items copied",
        [],
        { a: construct({ c: "Card[]", g: "Gold[]" }, "Out", { a: { from: "c" }, b: { from: "g.items" } }) },
        out({ a: listOf("Twin"), b: listOf("Card") }),
      ],
      [
        "documents that a judge reaches by a path",
        ["model_capability_unsupported"],
        { a: judge({ r: "SearchResult" }, "YesNo", { prompt: "$r.sources" }) },
      ],
      [
        "a count that a branch ignores",
        [],
        { m: parallel({}, "Out", step("a", "c", { nb_output: 2 })), a: construct({}, "Card", { title: "x" }) },
        out({ c: holding("Card") }),
      ],
      [
        "a condition with only a default",
        [],
        { m: { ...condition({}, "Text", "'x'", {}, "a"), outcomes: undefined }, a: llm() },
      ],
      ["quotes and backslashes that Python reads", [], {}, { Out: { description: '"a" \\d C:\\temp \\u00e9 ""' } }],
      ["a parent for its refinement", ["loose_input_match"], feeding("Card", "Gold")],
      ["the same fields under another name", ["loose_input_match"], feeding("Twin", "Card")],
      [
        "a batch with a single output",
        ["loose_output_match"],
        { m: batch({ xs: "Text[]" }, "Text", "a"), a: llm({ x: "Text" }) },
      ],
      ["an unknown field in {{ }}", ["unknown_field_renders_empty"], { a: prompting({ c: "Card" }, "{{ c.titel }}") }],
      [
        "a field that the output lacks",
        ["unknown_construct_field"],
        { a: construct({}, "Card", { title: "x", extra: 1 }) },
      ],
      [
        "a result that nothing reads",
        ["unread_result"],
        { m: sequence({}, "Text", step("a", "x"), step("a", "y")), a: llm() },
      ],
      [
        "outcomes that miss a choice",
        ["condition_outcomes_incomplete"],
        { m: condition({ m: "Mood" }, "Text", "m.tone", { warm: "a" }), a: llm() },
      ],
      [
        "an unknown inline model",
        ["unknown_inline_model"],
        { a: llm({}, "Text", { model: { model: "nope", temperature: 0 } }) },
      ],
      ["an unknown intent", ["hint_unknown"], {}, { Out: { hints: { intent: "poetry" } } }],
      [
        "any word as an item type",
        ["loose_declaration"],
        {},
        out({ a: field("list", { item_type: "string" }), b: choices("x") }),
      ],
      [
        "a spreadsheet, which only the standard reads",
        ["refused_by_runtime"],
        { a: operator("PipeStructure", { d: "Document" }, "Score[]", { row_field: "points" }) },
      ],
    ].map(([name, warnings, pipes, concepts]) => ({ name, warnings, pipes, concepts })),
  )("$name", async ({ warnings, pipes, concepts }) => {
    const result = await check(pipes, concepts);
    expect(errorTypes(result)).toEqual([]);
    expect(warningTypes(result)).toEqual(warnings);
  });
});

it("reports every independent fault in one pass, in the order of the file", async () => {
  const result = await check({
    a: llm({ c: "Nope" }),
    b: { ...prompting({ c: "Card", unused: "Text" }, "$c.nope"), modle: "$vision" },
    C: llm({}, "Text", { model: "$visio" }),
  });
  expect(errorTypes(result).toSorted()).toEqual([
    "extraneous_input_variable",
    "invalid_pipe_code_syntax",
    "template_render_failed",
    "unknown_concept",
    "unknown_key",
    "unknown_model",
  ]);
  const lines = result.validation_errors.map(({ location }) => location.line);
  expect(lines).toEqual(lines.toSorted((a, b) => a - b));
});

it.each(['main_pipe = ["a"]', "concept = 7", "pipe = { a = 7 }", "when = 2026-02-30"])("locates %s", async (line) => {
  expect(await inline("validate", `domain = "d"\n${line}\n`)).toMatchObject({
    is_valid: false,
    validation_errors: [{ location: { line: 2 } }],
  });
});

it("speaks MTHDS in a mismatch, and names the edit", async () => {
  const [error] = (await check({ m: sequence({}, "Card", step("a", "x")), a: llm({}, "Card[]") })).validation_errors;
  expect(error).toMatchObject({
    message: "Pipe 'm' declares the output Card, and its last step gives Card[].",
    hint: expect.stringContaining('output = "Card[]"'),
  });
});

it("blames the deck for an unknown model, suggests another, and never picks it unasked", async () => {
  expect(await check({ a: llm({}, "Text", { model: "writing-factual" }) })).toMatchObject({
    error_type: "PipeOperatorModelChoiceError",
    error_domain: "config",
    validation_errors: [{ suggestions: ["$writing-factual"], fix: { safe: false } }],
  });
});

it("warns of what the main pipe never reaches, and says what is not runnable", async () => {
  const result = await inline(
    "validate",
    bundle(
      { m: sequence({}, "Text", step("later", "x")), later: { output: "Text" }, idle: llm() },
      { Spare: {} },
      { main_pipe: "m" },
    ),
  );
  expect(result).toMatchObject({ is_valid: true, is_runnable: false, pending_signatures: ["d.later"], total_pipes: 3 });
  expect(warningTypes(result)).toEqual(["unused_concept", "unreachable_pipe"]);
});

it("dry-runs only the pipe that is named", async () => {
  const text = bundle({ good: llm(), bad: prompting({}, "{{ 1 // 0 }}") });
  expect(await inline("validate", text, { pipe: "good" })).toMatchObject({ is_valid: true, total_pipes: 1 });
  expect(await inline("validate", text, { pipe: "godo" })).toMatchObject({
    error_type: "ArgumentError",
    hint: "Did you mean 'good'?",
  });
});
