import {
  bundle,
  condition,
  construct,
  field,
  holding,
  listOf,
  prompting,
  TEXT,
  template,
} from "../../support/methods.js";
import { gives, oursAlone } from "../case.js";

const maybe = (type) => field(type, { required: false });
const CONCEPTS = {
  Motto: { refines: "Text" },
  Leg: { structure: { to: field("text"), miles: maybe("integer") } },
  Trip: { structure: { legs: listOf("Leg") } },
  Diary: { structure: { day: field("date") } },
  Album: { structure: { name: field("text"), note: maybe("text"), cover: holding("native.Image") } },
};
const main = (pipes) => bundle(pipes, CONCEPTS, { main_pipe: "m" });
const shows = (text, slot, source, v) => gives({ text }, main({ m: template({ v: slot }, source) }), { v });
const inHtml = (source) => ({ template: source, category: "html" });
const whole = (concept, content) => ({ concept: `native.${concept}`, content });
const web = (name) => `https://files.invalid/${name}.png`;

// A live run shows these, and the reference's dry run does not.
const run = async (pipes, inputs) =>
  (await import("../../support/project.js")).inline("run", main(pipes), { inputs, with_prompts: true });
const prompts = (text, slot, source, v) =>
  oursAlone(async () => (await run({ m: prompting({ v: slot }, source) }, { v })).trace[0].prompts.prompt, text);
const aliasing = (target) => async () => {
  const m = { ...condition(TEXT, "Text", "t.text", { tea: "a" }), add_alias_from_expression_to: target };
  return (await run({ m, a: template(TEXT, "$t") }, { t: "tea" })).trace[0].note.includes("crashes a live run");
};

export default {
  "moments-as-records": [
    shows("# day\n\n## date: 2031-02-03\n\n## __class__: date\n\n## __module__: datetime", "Diary", "$v", {
      day: "2031-02-03",
    }),
  ],
  "native-layouts": [shows("Fair", "Rating", "$v", whole("Rating", { level: 1, label: "Fair" }))],
  "list-layout": [shows(" • Go\n", "Text[]", "$v", ["Go"]), shows("\n • item #1:\n\nGo\n", "Motto[]", "$v", ["Go"])],
  "json-layout": [shows('{"text": "\\u00e9"}', "Text", '{{ v | format("json") }}', "é")],
  "html-layout": [
    shows("<table><tr><th>to</th><td>Ely</td></tr></table>", "Leg", '{{ v | format("html") }}', { to: "Ely" }),
  ],
  "python-representations": [shows("[d__Leg(to='Ely', miles=None)]", "Trip", "$v.legs", { legs: [{ to: "Ely" }] })],
  "markdown-dialect": [shows("<p><s>a</s> &lt;b&gt;</p>\n", "Text", inHtml("{{ v | markdown }}"), "~~a~~ <b>")],
  "markdown-in-html": [
    shows("<p><em>a</em></p>\n", "Markdown", inHtml("$v"), "*a*"),
    shows("&lt;hr&gt;", "Html", inHtml("$v"), whole("Html", { inner_html: "<hr>" })),
  ],
  "script-escape": [shows("\\u003cb>", "Text", inHtml("{{ v.text | escape_script_tag | safe }}"), "<b>")],
  "tag-is-plain": [
    shows(
      "<v>\nGo\n</v>",
      "Text",
      { template: "@v", category: "basic", templating_style: { tag_style: "xml", text_format: "json" } },
      "Go",
    ),
  ],
  "unset-copied-as-default": [
    gives(
      { miles: 5 },
      bundle(
        { m: construct({ v: "Leg" }, "Hop", { miles: { from: "v.miles" } }) },
        { Leg: CONCEPTS.Leg, Hop: { structure: { miles: { ...maybe("integer"), default_value: 5 } } } },
        { main_pipe: "m" },
      ),
      { v: { to: "Ely" } },
    ),
  ],
  "prompt-not-empty": [
    oursAlone(async () => (await run({ m: prompting(TEXT, "$t") }, { t: "" })).code, "pipe.prompt_empty"),
    prompts(" ", "Text", "$v", " "),
  ],
  "public-url-filled": [shows(web("a"), "Image", "$v.public_url", web("a"))],
  "with-images-layout": [
    prompts("name: Spring\ncover: [Image 1]", "Album", "{{ v | with_images }}", {
      name: "Spring",
      cover: { url: web("a") },
    }),
  ],
  "attached-list-is-text": [
    prompts("[Image 1], [Image 2] / [", "Image[]", "$v / {{ v | first }}", [web("a"), web("b")]),
  ],
  "alias-needs-a-value": [oursAlone(aliasing("t"), false), oursAlone(aliasing("drink"), true)],
};
