// Each expected text is laid out as live runs of the reference lay out such a value.
import { describe, expect, it } from "vitest";
import {
  bundle,
  condition,
  field,
  holding,
  listOf,
  llm,
  parallel,
  prompting,
  sequence,
  step,
  TEXT,
  template,
} from "../../support/methods.js";
import { inline } from "../../support/project.js";

const maybe = (type, more = {}) => field(type, { required: false, ...more });
const CONCEPTS = {
  Motto: { refines: "Text" },
  Leg: { structure: { to: field("text"), miles: maybe("integer") } },
  Trip: { structure: { legs: listOf("Leg") } },
  Tags: { structure: { tags: maybe("list", { item_type: "text" }) } },
  Rows: { structure: { rows: field("list", { item_type: "dict" }) } },
  Sums: { structure: { whole: field("integer"), part: field("number") } },
  Log: { structure: { at: field("datetime") } },
  Days: { structure: { days: field("list", { item_type: "date" }) } },
  Album: { structure: { front: holding("native.Image"), back: holding("native.Image") } },
};
const run = (pipes, args) =>
  inline("run", bundle(pipes, CONCEPTS, { main_pipe: "m" }), { with_prompts: true, ...args });
const whole = (concept, content) => ({ concept: `native.${concept}`, content });
const PDF = "https://files.invalid/a.pdf";
const PNG = "https://files.invalid/a.png";

async function shown(slot, source, v) {
  const result = await run({ m: template({ v: slot }, source) }, { inputs: { v } });
  return result.output?.content.text ?? result.message;
}

describe("a native", () => {
  const titled = { url: PDF, title: "Fares", snippet: "From May" };
  it.each([
    ["Number", { number: 4 }, "plain", "4"],
    ["Number", { number: 4 }, "json", '{"number": 4}'],
    ["YesNo", { yes_no: true }, "json", '{"yes_no": true}'],
    ["Rating", { level: 2 }, "plain", "2"],
    ["Date", { date: "2031-02-03", time: "09:15Z" }, "plain", "2031-02-03T09:15:00+00:00"],
    ["Date", { date: "2031-02-03" }, "json", '{"date": "2031-02-03", "time": null}'],
    ["Time", { time: "09:15:00.5" }, "plain", "09:15:00.500000"],
    ["JSON", { json_obj: { a: ["ü"], b: {} } }, "plain", '{\n    "a": [\n        "\\u00fc"\n    ],\n    "b": {}\n}'],
    ["JSON", { json_obj: { a: [1, 2], b: { c: null } } }, "markdown", "# a\n\n- 1\n- 2\n\n# b: ## c: None"],
    [
      "JSON",
      { json_obj: { a: [{ b: "<" }] } },
      "html",
      "<table ><tr><th>a</th><td><table ><thead><tr><th>b</th></tr></thead><tbody><tr><td>&lt;</td></tr></tbody></table></td></tr></table>",
    ],
    ["Html", { inner_html: "<hr>", css_class: "rule" }, "html", '<div class="rule"><hr></div>'],
    ["Markdown", { text: "## Go" }, "html", "<h2>Go</h2>\n"],
    ["Text", { text: "'\"" }, "html", "&#x27;&quot;"],
    ["Image", { url: PNG }, "markdown", `![${PNG}](${PNG})`],
    ["Document", titled, "plain", `- Fares: ${PDF}\n  From May`],
    ["Document", titled, "html", `<a href="${PDF}" class="msg-document">Fares</a><br/><small>From May</small>`],
    ["SearchResult", { answer: "Yes" }, "plain", "Yes"],
    ["SearchResult", { answer: "Yes" }, "json", '{\n    "answer": "Yes",\n    "sources": []\n}'],
    ["SearchResult", { answer: "Yes", sources: [{ url: PDF }] }, "plain", `Yes\n\nSources:\n${PDF}`],
    [
      "SearchResult",
      { answer: "Yes", sources: [{ url: PDF }] },
      "markdown",
      `Yes\n\n**Sources:**\n\n- [${PDF}](${PDF})`,
    ],
    ["TextAndImages", { text: { text: "Leaf" }, images: [{ url: PNG }] }, "plain", "Leaf"],
    ["TextAndImages", {}, "plain", ""],
  ])("%s %j as %s", async (concept, content, format, text) => {
    expect(await shown(concept, `{{ v | format("${format}") }}`, whole(concept, content))).toBe(text);
  });
});

it.each([
  ["Sums", "$v", { whole: 3, part: 3 }, "# whole: 3\n\n# part: 3.0"],
  ["Tags", "$v", { tags: [] }, "# tags: "],
  ["Tags", "$v", { tags: ["a"] }, "# tags: - a"],
  ["Tags", "$v", { tags: ["a\n\nb", "c"] }, "# tags\n\n- a\n  b\n- c"],
  ["Leg", "$v", { to: "a\nb" }, "# to\n\na\nb\n\n# miles: None"],
  ["Leg[]", "[$v]", [], "[]"],
  ["Leg[]", '{{ v | format("html") }}', [], "<ul><li><em>empty</em></li></ul>"],
  ["Text[]", '{{ v | format("json") }}', [], '{\n    "items": []\n}'],
  ["Anything[]", "$v", ["a", 1], "\n • item #1:\n\na\n\n • item #2:\n\n1\n"],
  ["Image[]", "$v", [PNG], `\n • item #1:\n\n![${PNG}](${PNG})\n`],
  [
    "Log",
    "$v",
    { at: "2031-02-03T09:15:00-01:30" },
    "# at\n\n## datetime: 2031-02-03 09:15:00.000000\n\n## tzinfo: -01:30\n\n## utcoffset: -5400\n\n## __class__: datetime\n\n## __module__: datetime",
  ],
  ["Log", "$v.at, {{ v.at.strftime('%z') }}", { at: "2031-02-03T09:15Z" }, "2031-02-03 09:15:00+00:00, +0000"],
  ["Days", "$v.days", { days: ["2031-02-03"] }, "[datetime.date(2031, 2, 3)]"],
  ["Days", "{{ v.days | last - v.days | first }}", { days: ["2031-02-03", "2031-02-05"] }, "2 days, 0:00:00"],
  ["Text[]", "{{ v | list }}", ["a"], "[TextContent(text='a')]"],
  ["JSON", "{{ v.json_obj.keys() }}", { a: 1 }, "dict_keys(['a'])"],
  ["Leg", "{{ v._content_class }} {{ v.iter_keys() | list | last }}", { to: "Ely" }, "d__Leg _stuff_code"],
  ["Leg", '$v.to "b"', { to: "Ely" }, '# to: Ely\n\n# miles: None.to "b"'],
])("shows %s through %s, given %j", async (slot, source, value, text) => {
  expect(await shown(slot, source, value)).toBe(text);
});

it.each([
  ["# Hi\n*soon*", "<h1>Hi</h1>\n<p><em>soon</em></p>\n"],
  ["|a|\n|-|\n", "<table>\n<thead>\n<tr>\n<th>a</th>\n</tr>\n</thead>\n</table>\n"],
  ["<script>a</script>", "<p>&lt;script&gt;a&lt;/script&gt;</p>\n"],
  ["[a](javascript:b)", "<p>[a](javascript:b)</p>\n"],
  ["README.md http://a.invalid", '<p>README.md <a href="http://a.invalid">http://a.invalid</a></p>\n'],
])("turns the Markdown %j into HTML", async (markdown, html) => {
  expect(await shown("Text", { template: "{{ v | markdown }}", category: "html" }, markdown)).toBe(html);
});

it("shows a branch's list as a list, and under `items` in the whole", async () => {
  const pipes = {
    m: sequence({}, "Text", step("both", "all"), step("show", "shown")),
    both: parallel({}, "Composite", step("many", "mottos"), step("one", "word")),
    many: llm({}, "Motto[]"),
    one: llm(),
    show: template({ all: "Composite" }, "$all / {{ all.mottos }}"),
  };
  const { output } = await run(pipes, { mock_outputs: { many: ["Go"], one: "Up" } });
  expect(output.content.text).toBe("# mottos: ## items: - ### text: Go\n\n# word: ## text: Up / \n • item #1:\n\nGo\n");
});

it("gives a construct's list of dicts the fields of an input's items", async () => {
  const m = { type: "PipeCompose", inputs: { v: "Leg[]" }, output: "Rows", construct: { rows: { from: "v" } } };
  const { output } = await run({ m }, { inputs: { v: [{ to: "Ely" }] } });
  expect(output.content).toEqual({ rows: [{ to: "Ely", miles: null }] });
});

it("takes a Text's content as a model's Dynamic answer", async () => {
  const { output } = await run({ m: llm({}, "Dynamic") }, { mock_outputs: { m: { text: "Ely" } } });
  expect(output.content).toEqual({ text: "Ely" });
});

it("numbers the images in fields, and each made-up page's", async () => {
  const prompt = async (slot, source) =>
    (await run({ m: prompting({ v: slot }, source) }, { mock_inputs: true })).trace[0].prompts.prompt;
  expect(await prompt("Album", "$v.back, {{ v.front }}, $v.back")).toBe("[Image 1], [Image 2], [Image 1]");
  expect(await prompt("Album[]", "{{ v | with_images }}")).toBe(
    "front: [Image 1]\nback: [Image 2]\nfront: [Image 3]\nback: [Image 4]",
  );
});

describe("add_alias_from_expression_to", () => {
  const aliasing = (target) => ({
    m: sequence(TEXT, "Text", step("echo", "draft"), step("pick", "done")),
    pick: { ...condition(TEXT, "Text", "t.text", { tea: "echo" }, "echo"), add_alias_from_expression_to: target },
    echo: template(TEXT, "$t"),
  });

  const noteOf = async (target, t) => (await run(aliasing(target), { inputs: { t } })).trace[2].note;

  it.each(["t", "draft"])("may name what is stored: %s", async (target) => {
    expect(await noteOf(target, "tea")).toBe("The expression gave 'tea', which picks echo.");
  });

  it("is noted where the alias is a name in use", async () => {
    expect(await noteOf("t", "draft")).toContain("crashes a live run when its expression gives 'draft'");
  });

  it("is valid with a warning where it names nothing", async () => {
    const { is_valid, warnings } = await inline("validate", bundle(aliasing("drink"), {}, { main_pipe: "m" }));
    expect(is_valid).toBe(true);
    expect(warnings[0]).toMatchObject({
      error_type: "alias_crashes_live",
      message: expect.stringContaining("nothing is stored under that name"),
    });
  });
});
