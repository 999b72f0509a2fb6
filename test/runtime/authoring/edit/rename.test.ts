import { describe, expect, it } from "vitest";
import {
  bundle,
  CONCEPTS,
  condition,
  construct,
  feeding,
  field,
  holding,
  judge,
  llm,
  manifest,
  operator,
  parallel,
  prompting,
  pythonFunction,
  sequence,
  step,
  TEXT,
  template,
} from "../../../support/methods.js";
import { inline, project } from "../../../support/project.js";
import { BUNDLE, dataOf, edit, edited, newLines, rename, SHOP } from "./shop.js";

const renamedLines = async (target) =>
  newLines(BUNDLE, (await edited(SHOP, rename(target, "fresh")))["bundle.mthds"]).map((line) => line.trim());
const dataAfter = async (text, ...changes) => dataOf(await edited({ "a.mthds": text }, ...changes))["a.mthds"];

it("a field changes where its own concept is read, and not where another's of that name is", async () => {
  expect(await renamedLines("concept.Line.structure.label")).toEqual([
    'fresh = { type = "text", description = "What", required = true }',
    `template = "$line.fresh at {{ line['price'] }}"`,
    `template = "$bill.label: {% for one in bill.lines | sort(attribute='price') %}{{ one.fresh }} {% endfor %}"`,
  ]);
});

it("a field that a branch fills takes the branch's result and its readers with it", async () => {
  expect(await renamedLines("concept.Both.structure.short")).toEqual([
    'fresh = { type = "concept", concept_ref = "Text", description = "Short", required = true }',
    'branches = [{ pipe = "list_lines", result = "fresh" }, { pipe = "list_lines", result = "long" }]',
    'inputs = { bill = "Bill", names = "Text[]", fresh = "Text", story = "Text" }',
    'inputs = { names = "Text[]", fresh = "Text", story = "Text" }',
    'prompt = "Thank them for $names, $fresh and $story"',
  ]);
});

it("an input changes in the pipes that pass it on, and in no other", async () => {
  const text = bundle({ m: sequence(TEXT, "Text", step("a", "x")), a: llm(TEXT), apart: llm(TEXT) });
  const { pipe } = await dataAfter(text, rename("pipe.a.inputs.t", "fresh"));
  expect([pipe.m.inputs, pipe.a.prompt, pipe.apart.inputs]).toEqual([{ fresh: "Text" }, "Go.\n@fresh\n", TEXT]);
});

it("a result changes where a caller reads it after the sequence", async () => {
  const text = bundle({
    m: sequence({}, "Text", { pipe: "inner" }, step("b", "y")),
    inner: sequence({}, "Text", step("a", "t")),
    a: llm(),
    b: llm(TEXT),
  });
  expect((await dataAfter(text, rename("pipe.inner.steps.0.result", "fresh"))).pipe.b.inputs).toEqual({
    fresh: "Text",
  });
});

it.each([
  "{{ h.top.¤ }} $h.top.¤\n@h.top.¤\n@?h.top.¤",
  `{{ h["top"]['¤'] }} {{ h.cards[0].¤ }} {{ h.cards.0.¤ }} {{ h.top | attr("¤") }}`,
  "{% set c = h.cards | first %}{{ c.¤ }} {{ (h.cards[:2] | list | last).¤ }} {% with k = h.top %}{{ k.¤ }}{% endwith %}",
  `{{ h.cards | map(attribute="¤") | join(", ") }} {{ h.cards | join(",", "¤") }} {{ h.cards | selectattr("¤") | list | length }}`,
  `{{ [h] | map(attribute="top.¤") | list }} {{ h.cards | sort(attribute="¤,¤") | length }}`,
  `{% for g in h.cards | groupby("¤") %}{{ g.list[0].¤ }}{% endfor %}{% for row in h.cards | batch(2) %}{{ row[0].¤ }}{% endfor %}`,
  "{% macro show(c) %}{{ c.¤ }}{% endmacro %}{{ show(h.top) }}{{ show(c=h.top) }}",
  "{% for c in h.cards if c.¤ %}{% if not loop.first %}{{ loop.previtem.¤ }}{% endif %}{% endfor %}",
  "{% if h.cards %}{% set c = h.cards[0] %}{% else %}{% set c = h.top %}{% endif %}{{ c.¤.title() | title }} title {{ {'title': 1}.title }}",
  "{% raw %}{{ h.top.title }}{% endraw %}{# h.top.title #} $$h.top.title {{ 'h.top.title' }} {{ (h.top if h.cards else h.top).¤ }}",
])("follows a field through %s", async (source) => {
  const method = (name) => ({ a: template({ h: "Hand" }, source.replaceAll("¤", name)) });
  const files = { "a.mthds": bundle(method("title"), CONCEPTS) };
  const result = await edit(files, rename("concept.Card.structure.title", "fresh"));
  expect(dataOf(result.files)["a.mthds"].pipe.a.template).toBe(method("fresh").a.template);
  expect(result.warnings).toEqual([]);
});

it("follows a field into an open input, a Composite and a concept that stands in for it", async () => {
  const open = bundle(
    {
      m: sequence({}, "Text", step("a", "x"), step("b", "y")),
      a: llm({}, "Card"),
      b: template({ x: "Dynamic" }, "$x.title"),
    },
    CONCEPTS,
  );
  expect(
    dataOf((await edit(open, rename("concept.Card.structure.title", "fresh"))).files)["bundle.mthds"].pipe.b.template,
  ).toBe("$x.fresh");

  const pipes = {
    m: sequence({}, "Text", step("p", "x"), step("b", "y")),
    p: parallel({}, "Composite", step("a", "one")),
    a: llm({}, "Card"),
  };
  const composite = bundle(
    { ...pipes, b: template({ x: "Composite" }, "{% if x.one %}$x.one.title{% endif %}") },
    CONCEPTS,
  );
  const data = await dataAfter(
    composite,
    rename("pipe.p.branches.0.result", "uno"),
    rename("concept.Card.structure.title", "fresh"),
  );
  expect(data.pipe.b.template).toBe("{% if x.uno %}$x.uno.fresh{% endif %}");

  const { concept } = await dataAfter(
    bundle(feeding("Card", "Twin"), CONCEPTS),
    rename("concept.Card.structure.title", "fresh"),
  );
  expect(Object.keys(concept.Twin.structure)).toEqual(["fresh", "note"]);
});

it("follows a field into constructs, questions and expressions", async () => {
  const concepts = { ...CONCEPTS, Out: { structure: { sure: holding("YesNo") } } };
  const text = bundle(
    {
      a: construct({ g: "Gold" }, "Hand", { top: { title: { from: "g.title" } }, cards: [{ title: "x" }] }),
      j: judge(TEXT, "Out", { question: undefined, questions: { sure: { question: "Is $t so?" } } }),
      c: {
        ...condition({ g: "Gold" }, "Text", undefined, { x: "b" }, "b"),
        expression_template: "$g.title{{ g.title }}",
      },
      b: llm(),
    },
    concepts,
  );
  const { pipe } = await dataAfter(
    text,
    rename("concept.Card.structure.title", "fresh"),
    rename("concept.Out.structure.sure", "yes"),
  );
  expect(pipe.a.construct).toEqual({ top: { fresh: { from: "g.fresh" } }, cards: [{ fresh: "x" }] });
  expect([Object.keys(pipe.j.questions), pipe.c.expression_template]).toEqual([["yes"], "$g.fresh{{ g.fresh }}"]);
});

it("an input that the domain's system prompt reads changes in every pipe that takes that prompt", async () => {
  const text = bundle({ a: llm(TEXT), b: llm(TEXT) }, {}, { system_prompt: "Mind $t" });
  const data = await dataAfter(text, rename("pipe.a.inputs.t", "fresh"));
  expect([data.system_prompt, data.pipe.b.inputs]).toEqual(["Mind $fresh", { fresh: "Text" }]);
});

it("leaves a template's own variable of the same name", async () => {
  const text = bundle({ a: prompting(TEXT, "{% set t = t | upper %}{{ t }}") });
  expect((await dataAfter(text, rename("pipe.a.inputs.t", "fresh"))).pipe.a.prompt).toBe(
    "{% set t = fresh | upper %}{{ t }}",
  );
});

describe("the files beside the bundles", () => {
  const files = {
    "a.mthds": bundle(
      { go: sequence({ card: "Card" }, "Text", step("e.tell", "told")) },
      { Card: CONCEPTS.Card },
      { main_pipe: "go" },
    ),
    "b.mthds": bundle({ tell: llm({ card: "d.Card" }) }, {}, { domain: "e" }),
    "METHODS.toml": manifest(
      "example.com/a/desk",
      'main_pipe = "go"\n\n[exports.d]\npipes = ["go"]\n\n[exports.e]\npipes = ["tell"]\n',
    ),
    "inputs.json": '{ "card": {"concept": "d.Card",\n "content": {"t\\u0069tle": "title", "note": "card"}} }',
    "a.test.toml": `[[case]]\nname = "go"\npipe = "go"\ninputs = { card = { title = "go" } }\nmock_calls = { tell = ["told"] }\nexpect = { ran = ["tell"], assert = ["told and card.title"] }\n`,
  };

  it("follow every rename", async () => {
    const after = await edited(
      files,
      rename("concept.Card.structure.title", "name"),
      rename("concept.Card", "Ticket"),
      rename("pipe.go.inputs.card", "ticket"),
      rename("pipe.go.steps.0.result", "said"),
      rename("pipe.go", "main"),
      rename("pipe.tell", "say"),
      { ...rename("domain", "acme.desk"), file: "a.mthds" },
      { ...rename("domain", "voice"), file: "b.mthds" },
    );
    expect(after["inputs.json"]).toBe(
      '{ "ticket": {"concept": "acme.desk.Ticket",\n "content": {"name": "title", "note": "card"}} }',
    );
    const data = dataOf(after);
    expect(data["METHODS.toml"]).toMatchObject({ package: { main_pipe: "main" } });
    expect(data["METHODS.toml"].exports).toEqual({ acme: { desk: { pipes: ["main"] } }, voice: { pipes: ["say"] } });
    expect(data["a.test.toml"].case).toEqual([
      {
        name: "go",
        pipe: "main",
        inputs: { ticket: { name: "go" } },
        mock_calls: { say: ["told"] },
        expect: { ran: ["say"], assert: ["said and ticket.name"] },
      },
    ]);
    expect((await inline("run", after)).success).toBe(true);
  });

  it("are listed by methods with uses", async () => {
    const { uses } = await project(files).call("methods", { path: ".", uses: "pipe.tell" });
    expect(uses.map(({ file, kind }) => `${file} ${kind}`)).toEqual([
      "b.mthds declaration",
      "a.mthds call",
      "METHODS.toml export",
      "a.test.toml test",
      "a.test.toml test",
    ]);
    for (const { file, line, column } of uses)
      expect(files[file].split("\n")[line - 1].slice(column - 1)).toMatch(/^tell/);
  });
});

it("warns of Python that has the old name, by line", async () => {
  const python = pythonFunction().replace('text="A"', 'text=working_memory.get_stuff_as_str("t")');
  const files = {
    "a.mthds": bundle({ a: operator("PipeFunc", TEXT, "Text", { function_name: "funcs.shout" }) }),
    "funcs.py": python,
  };
  const { warnings, changed_files } = await edit(files, rename("pipe.a.inputs.t", "fresh"));
  expect(changed_files).toEqual(["a.mthds"]);
  expect(warnings).toMatchObject([{ error_type: "name_left_behind", location: { file: "funcs.py", line: 9 } }]);
});

it("warns of a field that is read on a value of which nothing is known", async () => {
  const { warnings } = await edit(
    bundle({ a: template({ x: "Dynamic" }, "$x.title") }, CONCEPTS),
    rename("concept.Card.structure.title", "fresh"),
  );
  expect(warnings.map(({ error_type }) => error_type)).toEqual(["untraced_field"]);
});

it("a concept keeps the Python class that it had by its name", async () => {
  const python =
    "from pipelex.core.stuffs.structured_content import StructuredContent\nclass Memo(StructuredContent):\n    body: str\n";
  const files = await edited(
    { "a.mthds": bundle({ a: llm({}, "Memo") }, { Memo: {} }), "memo.py": python },
    rename("concept.Memo", "Note"),
  );
  expect(dataOf({ a: files["a.mthds"] }).a.concept).toEqual({ Note: { description: "d", structure: "Memo" } });
});

it.each([
  [SHOP, "pipe.thank", "route", "the name is in use"],
  [SHOP, "pipe.thank", "Thank", "snake_case"],
  [SHOP, "pipe.thank", "continue", "as an outcome"],
  [SHOP, "concept.Bill", "Line", "the name is in use"],
  [SHOP, "concept.Bill", "Text", "a native concept's"],
  [SHOP, "concept.Bill.structure.label", "tone", "the name is in use"],
  [SHOP, "concept.Bill.structure.label", "class", "a field cannot have that name"],
  [SHOP, "concept.Both.structure.short", "story", "the name is in use"],
  [SHOP, "pipe.go.inputs.note", "answer", "the name is in use"],
  [SHOP, "pipe.go.inputs.note", "none", "a word of their own"],
  [SHOP, "pipe.thank.prompt", "x", "is not a name"],
  [SHOP, "domain", "native", "is none of"],
  [
    bundle({ a: prompting(TEXT, "{% for x in [1] %}{{ t }}{% endfor %}") }),
    "pipe.a.inputs.t",
    "x",
    "'x' also means something else",
  ],
  [
    bundle({ a: prompting(TEXT, "{% if t %}{% set t = 1 %}{% endif %}{{ t }}") }),
    "pipe.a.inputs.t",
    "x",
    "'t' also means something else",
  ],
  [
    bundle({ a: prompting(TEXT, "{{ t }}{{ range(2) }}") }),
    "pipe.a.inputs.t",
    "range",
    "'range' also means something else",
  ],
  [bundle({ a: prompting(TEXT, "{{ t }} {% if") }), "pipe.a.inputs.t", "x", "a part that has a fault"],
  [bundle({ m: { ...sequence({}, "Text"), steps: ["a"] }, a: llm() }), "pipe.a", "b", "a part that has a fault"],
  [{ ...SHOP, "more.mthds": "thank = " }, "pipe.thank", "bow", "a part that has a fault"],
  [
    bundle(feeding("Out", "Text"), { Out: { structure: { text: field("text") } } }),
    "concept.Out.structure.text",
    "body",
    "no bundle of this method declares",
  ],
])("refuses, case %#", async (method, target, to, reason) => {
  const result = await edit(method, rename(target, to));
  expect(result).toMatchObject({ success: false, error_domain: "input" });
  expect(result.message).toContain(reason);
});
