import {
  bundle,
  CONCEPTS,
  condition,
  construct,
  field,
  listOf,
  llm,
  prompting,
  TEXT,
  template,
} from "../../support/methods.js";
import { gives, refused, valid } from "../case.js";

const HAND = { h: { top: { title: "Ace" }, cards: [{ title: "Two", note: "low" }, { title: "Six" }] } };
const HAND_SHOWN = `# top

## title: Ace

## note: None

# cards

- ## title: Two
  ## note: low
- ## title: Six
  ## note: None`;
const showing = (inputs, text) => bundle({ m: template(inputs, text) }, CONCEPTS, { main_pipe: "m" });
const printed = (text, source, settings = {}) =>
  gives({ text }, showing({ c: "Card" }, { category: "basic", template: source, ...settings }), {
    c: { title: "Ace" },
  });
const prompted = (inputs, text, concepts = {}) => bundle({ m: prompting(inputs, text) }, { ...CONCEPTS, ...concepts });
const routing = (expression_template) =>
  bundle({ m: { ...condition(TEXT, "Text", undefined, { a: "a" }, "a"), expression_template }, a: llm() });
const BOOK = { Book: { structure: { pages: listOf("Page"), title: field("text") } } };

export default {
  "value-layout": [gives({ text: HAND_SHOWN }, showing({ h: "Hand" }, "$h"), HAND)],
  "model-methods-refused": [
    refused("template_refused", showing({ h: "Hand" }, "{{ h.top.model_dump() }}"), "no verdict"),
    valid(showing({ h: "Hand" }, "{{ h.top.title.upper() }}")),
  ],
  "asynchronous-filters": [
    refused("template_render_failed", showing({ h: "Hand" }, "{{ h.cards | map(attribute='title') | last }}")),
    gives({ text: "Six" }, showing({ h: "Hand" }, "{{ h.cards | map(attribute='title') | sort | first }}"), HAND),
  ],
  "input-holds-field-names": [
    gives({ text: "False True" }, showing(TEXT, "{{ 'tea' in t }} {{ 'text' in t }}"), { t: "tea" }),
  ],
  "input-accessors": [
    printed("Ace", "{{ c.get('title') }}"),
    printed("c Card", "{{ c._stuff_name }} {{ c._concept_code }}"),
    printed("title Ace", "{{ c.iter_keys() | first }} {{ c.iter_values() | first }}"),
    printed("('title', 'Ace')", "{{ c.iter_items() | first }}"),
    gives({ text: "b" }, showing({ ts: "Text[]" }, "{{ ts.items[1] }}"), { ts: ["a", "b"] }),
    refused("template_refused", showing({ c: "Card" }, "{{ c['_' ~ 'stuff'] }}"), "no verdict"),
  ],
  "filters-by-category": [
    printed("<p>Ace</p>", "{{ c.title | markdown | trim }}", { category: "html" }),
    printed("False", "{{ '</' in (c.title ~ '</SCRIPT>') | escape_script_tag }}", { category: "markdown" }),
    printed("n: ```\nAce\n```", "{{ c.title | tag('n') }}", { templating_style: { tag_style: "ticks" } }),
    printed("[n]\nAce\n[/n]", "{{ c.title | tag('n') }}", { templating_style: { tag_style: "square_brackets" } }),
    printed('{\n    "title": "Ace",\n    "note": null\n}', "{{ c | format('json') }}"),
    refused("template_invalid", showing({ c: "Card" }, "{{ c.title | markdown }}")),
    refused("template_invalid", showing({ c: "Card" }, "{{ '%s' | format(c.title) }}")),
    valid(prompted({ p: "Page" }, "{{ p | with_images }}")),
  ],
  "shorthand-before-a-quote": [printed('Ace $c "b"', '$c.title $c "b"')],
  "inline-at-as-text": [
    valid(bundle({ m: construct(TEXT, "Card", { title: { template: "$t, or @t here" } }) }, CONCEPTS)),
    refused("inline_block_sigil", showing(TEXT, "$t, or @t here")),
  ],
  "shorthand-in-expression-template": [
    refused("extraneous_input_variable", routing("$t")),
    valid(routing("{{ t }}")),
    valid(routing("{{ t }}$t")),
  ],
  "runtime-variable-names": [
    valid(prompted({}, "Go {{ place_holder }}")),
    refused("missing_input_variable", prompted({}, "Go {{ holder }}")),
  ],
  "list-field-as-images": [
    refused(
      "invalid_image_reference",
      prompted({ b: "Book" }, "{% for p in b.pages %}$p{% endfor %}", BOOK),
      "no verdict",
    ),
    valid(prompted({ b: "Book" }, "$b.title", BOOK)),
  ],
  "images-read-off-a-list": [
    refused("template_render_failed", prompted({ pages: "Page[]" }, "Go {{ pages.page_view }}")),
    valid(prompted({ pages: "Page[]" }, "Go {{ pages.nothing }}")),
  ],
};
