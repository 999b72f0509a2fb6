import { image, llm, operator, prompting, sequence, step, TEXT, template } from "../../support/methods.js";
import { passes, refuses } from "../../support/verdicts.js";

refuses(
  [
    "an unknown field in a document's name",
    ["field_path_unresolved at pipe.a.filename: titel"],
    { a: operator("PipeDocGen", { c: "Card" }, "Document", { format: "pdf", filename: "{{ c.titel }}" }) },
  ],
  [
    "a misspelt style key",
    ["unknown_key at pipe.a.templating_style.text_fromat"],
    { a: llm({}, "Text", { templating_style: { tag_style: "xml", text_fromat: "plain" } }) },
  ],
  [
    "an unknown field in $",
    ["template_render_failed at pipe.a.prompt: nope"],
    { a: prompting({ c: "Card" }, "$c.nope") },
  ],
  [
    "a field of a list",
    ["template_render_failed at pipe.a.prompt: title"],
    { a: prompting({ c: "Card[]" }, "$c.title") },
  ],
  [
    "a third item of a list input",
    ["template_render_failed at pipe.a.prompt: 2"],
    { a: prompting({ c: "Card[]" }, "{{ c[2].title }}") },
  ],
  [
    "an input used as a string",
    ["template_render_failed at pipe.a.prompt: length"],
    { a: prompting(TEXT, "{{ t | length }}") },
  ],
  [
    "a fault behind a boolean",
    ["template_render_failed at pipe.a.prompt: nope"],
    { a: prompting({ m: "Mood" }, "{% if not m.loud %}$m.nope{% endif %}") },
  ],
  [
    "Jinja's own format filter",
    ["template_invalid at pipe.a.prompt: format"],
    { a: prompting({ s: "Score" }, "{{ '%d' | format(s.points) }}") },
  ],
  [
    "Jinja's own format filter, with its values by name",
    ["template_invalid at pipe.a.prompt: format"],
    { a: prompting({ s: "Score" }, "{{ '%(n)d' | format(n=s.points) }}") },
  ],
  [
    "unique on whole records",
    ["template_render_failed at pipe.a.prompt: unique"],
    { a: prompting({ c: "Card[]" }, "{{ c | unique | list | length }}") },
  ],
  [
    "tag in an expression, under an if",
    ["template_invalid at pipe.a.template.template"],
    { a: template({ t: "Text?" }, { category: "expression", template: "@?t" }) },
  ],
  [
    "a failing pipe, once for all above it",
    ["template_render_failed at pipe.a.prompt: //"],
    {
      m: sequence({}, "Text", step("s", "x")),
      s: sequence({}, "Text", step("a", "x")),
      a: prompting({}, "{{ 1 // 0 }}"),
    },
  ],
  [
    "an unset field of a drawn image",
    ["template_render_failed at pipe.b.prompt: title"],
    {
      m: sequence({}, "Text", step("a", "i"), step("b", "y")),
      ...image({}),
      b: prompting({ i: "Image" }, "$i.caption.title"),
    },
  ],
);

passes([
  "an unknown field in {{ }}",
  ["unknown_field_renders_empty at pipe.a.prompt: titel"],
  { a: prompting({ c: "Card" }, "Read {{ c.titel }}") },
]);
