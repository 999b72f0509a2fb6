import { parse } from "smol-toml";
import { describe, expect, it } from "vitest";
import {
  batch,
  bundle,
  CONCEPTS,
  condition,
  field,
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
} from "../../support/methods.js";
import { errorTypes, inline, project } from "../../support/project.js";

const method = (pipes, concepts = {}) =>
  bundle(pipes, { ...CONCEPTS, ...concepts }, { main_pipe: Object.keys(pipes)[0] });
const twoSteps = (first, second, more) => ({
  m: sequence(TEXT, "Text", step("a", "u"), step("b", "v", more)),
  a: first,
  b: second,
});
const U = { u: "Text" };

async function fixed(given, args) {
  const { files, validation } = await inline("fix", given, args);
  expect(errorTypes(validation)).toEqual([]);
  return parse(files["bundle.mthds"]);
}

describe("a plain fix leaves an error that has two readings, and its hint names the likelier", () => {
  it.each([
    ["a lost $", { m: prompting({ town: "Text" }, "Where is town?") }, "$town has lost its sign"],
    ["a lost read in an inner pipe", twoSteps(llm(TEXT), prompting(U, "Go on")), "Its callers hand it over"],
    [
      "an entry's new input",
      { m: sequence({}, "Text", step("a", "u")), a: llm(TEXT) },
      "what callers of 'm' must give",
    ],
    ["an entry's spare input", { m: sequence(TEXT, "Text", step("a", "u")), a: llm(), b: llm(TEXT) }, "a step is lost"],
    ["a variable in another's place", twoSteps(llm(TEXT), prompting(U, "$t")), "Nothing reads its input 'u'"],
    ["one concept against another", twoSteps(llm({ t: "Card" }), llm(U)), "either may be the slip"],
    ["a step's count", twoSteps(llm(TEXT), llm(U), { multiple_output: true }), "the multiple_output of the step 'b'"],
    ["a stray ?", twoSteps(llm(TEXT, "Text?"), llm(U)), "the ? on its output is the slip"],
    ["a ? on a list", { m: llm({}, "Card[]?") }, "write Card?"],
    [
      "steps out of order",
      { ...twoSteps(llm(TEXT), llm(U)), m: sequence(TEXT, "Text", step("b", "v"), step("a", "u")) },
      "out of order",
    ],
    [
      "a result under another name",
      twoSteps(llm(TEXT, "Card"), llm({ card: "Card" })),
      "stores it as 'u', which is never read",
    ],
    ["a near input that is read", { m: prompting({ hint: "Text" }, "$hint $hnit") }, "'hint' is read here already"],
    ["a near input that is another word", { m: prompting({ trial: "Text" }, "$trail") }, "a name of its own"],
    ["a near language code", { m: prompting({ text_fi: "Text" }, "$text_fr") }, "a name of its own"],
    ["a near concept that is another word", { m: llm({}, "Cart") }, "if it is another concept, declare it"],
    ["a word of the author's language", { m: llm({}, "Texte", { description: "Un texte" }) }, "a name of its own"],
    [
      "a near pipe that is a step",
      { m: sequence({}, "Text", step("polish", "u"), step("polsh", "v")), polish: llm() },
      "in use here",
    ],
    ["a near key that is another word", { m: llm({}, "Text", { mode: "gpt-4o" }) }, "mean something else"],
    ["an @ that may be text", { m: prompting({ brand: "Text" }, "Sell $brand. Tag @brand too") }, "may be plain text"],
    ["an @ in a Jinja string", { m: prompting(TEXT, "{{ t ~ ' cc @t now' }}") }, "inside a Jinja tag"],
    ["half of a pair of brackets", { m: llm({}, "Card]") }, "If one value is meant, write Card"],
    ["a sign after a concept", { m: llm({}, "Card*") }, "a name of its own"],
    ["a concept of a domain that is not here", { m: llm({}, "games.Card") }, "name it in library_dirs"],
    [
      "a pipe of a domain that is not here",
      { m: sequence({}, "Text", step("legal.sign", "u")), sign: llm() },
      "name it in library_dirs",
    ],
    ["two counts", { m: llm({}, "Text[2]", { nb_output: 3 }) }, "another count"],
  ])("%s", async (_, pipes, words) => {
    const { files, validation } = await inline("fix", method(pipes));
    expect(files).toEqual({});
    expect(validation.validation_errors.filter(({ hint }) => hint.includes(words))).toMatchObject([
      { fix: { safe: false } },
    ]);
  });

  it("does not spread a field's odd case to its uses", async () => {
    const text = method({ m: prompting({ a: "A" }, "$a.town") }, { A: { structure: { Town: field("text") } } });
    const { files, validation } = await inline("fix", text);
    expect(files).toEqual({});
    expect(validation.validation_errors).toMatchObject([
      { hint: expect.stringContaining("may be in the concept"), fix: { safe: false } },
    ]);
  });

  it("keeps a key that it does not know, even with legacy, which reads past it", async () => {
    const text = method({ m: llm({}, "A") }, { A: { structure: { a: field("text", { widget: "wide" }) } } });
    expect((await inline("fix", text, { legacy: true })).files).toEqual({});
    expect((await inline("validate", text, { legacy: true })).is_valid).toBe(true);
    expect((await fixed(text, { unsafe: true })).concept.A.structure.a).toEqual(field("text"));
  });
});

describe("a plain fix mends what has one reading", () => {
  it.each([
    [
      "the step of the one idle pipe",
      { ...twoSteps(llm(TEXT), llm(U)), m: sequence(TEXT, "Text", { result: "u" }, step("b", "v")) },
      { m: { steps: [{ pipe: "a" }, {}] } },
    ],
    ["braces left open", { m: prompting(TEXT, "Say {{ t twice") }, { m: { prompt: "Say {{ t }} twice" } }],
    ["a brace short", { m: prompting(TEXT, "Say {{ t }.") }, { m: { prompt: "Say {{ t }}." } }],
    ["every {x}", { m: prompting(TEXT, "{t} and {t}") }, { m: { prompt: "{{ t }} and {{ t }}" } }],
    [
      "an @ in a raw block",
      { m: prompting(TEXT, "$t. {% raw %}cc @t now{% endraw %}") },
      { m: { prompt: "$t. {% raw %}cc @@t now{% endraw %}" } },
    ],
    ["a signature's key", { m: { inptus: TEXT, output: "Text" } }, { m: { inputs: TEXT } }],
  ])("%s", async (_, pipes, pipe) => expect(await fixed(method(pipes))).toMatchObject({ pipe }));

  it.each([
    ["a result", 'result = "deck"', 'result = "Deck"'],
    ["an input", "[pipe.say.inputs]\ncard", "[pipe.say.inputs]\nCard"],
    ["a concept", /concept\.Deck\b/g, "concept.deck"],
    ["the domain", 'domain = "d"', 'domain = "D"'],
    ["a qualified use", '"d.Deck"', '"d.deck"'],
  ])("the case of %s, and no use that was right", async (_, right, wrong) => {
    const pipes = {
      m: sequence(
        {},
        "Text[]",
        step("d.deal", "deck"),
        step("say", "said", { batch_over: "deck.cards", batch_as: "card" }),
      ),
      deal: llm({}, "d.Deck"),
      say: prompting({ card: "Text" }, "Say $card"),
    };
    const meant = method(pipes, { Deck: { structure: { cards: field("list", { item_type: "text" }) } } });
    const slipped = meant.replace(right, wrong);
    expect(slipped).not.toBe(meant);
    expect(await fixed(slipped)).toEqual(parse(meant));
  });

  it("drops an inner pipe's input that no caller has and nothing else names", async () => {
    expect((await fixed(method(twoSteps(prompting({ ...TEXT, spare: "Text" }, "$t"), llm(U))))).pipe.a.inputs).toEqual(
      TEXT,
    );
  });
});

describe("an upgrade that could be a slip", () => {
  const routed = {
    m: sequence(TEXT, "Text", step("c", "u")),
    c: condition(TEXT, "Text", "t", { yes: "a" }, "continue"),
    a: llm(),
  };
  const upgraded = { pipe: { m: { output: "Text?" }, c: { output: "Text?" } } };

  it("waits in a bundle that may be new, and says how to ask for it", async () => {
    const { files, validation } = await inline("fix", method(routed));
    expect(files).toEqual({});
    expect(validation.validation_errors[0].hint).toContain("call fix with legacy");
    expect(await fixed(method(routed), { legacy: true })).toMatchObject(upgraded);
  });

  it("is made where the bundle shows its age, though an earlier fix takes that sign away", async () => {
    const old = { ...routed, a: { type: "PipeLLM", output: "Text", prompt_template: "Go" } };
    expect(await fixed(method(old))).toMatchObject(upgraded);
    expect(parse((await inline("fix", { "b.plx": method(routed) })).files["b.plx"])).toMatchObject(upgraded);
  });

  it("brings no caller in line with a pipe whose contract it left alone", async () => {
    const old = {
      m: sequence({}, "Score", step("a", "u")),
      a: { type: "PipeLLM", output: "Text", prompt_template: "Go" },
    };
    expect(errorTypes((await inline("fix", method(old))).validation)).toEqual(["inadequate_output_concept"]);
  });
});

describe("older methods", () => {
  const scan = { d: "Document" };
  const drawing = (more) => operator("PipeImgGen", {}, "Image", { prompt: "A cat", nb_steps: 2, ...more });
  const pages = operator("PipeOcr", scan, "Page");
  it.each([
    [
      "no page images",
      { m: operator("PipeExtract", scan, "Page[]", { page_images: false }) },
      { m: { max_page_images: 0 } },
    ],
    [
      "a template's category",
      { m: { ...template(TEXT, "$t"), template_category: "html" } },
      { m: { template: { category: "html" } } },
    ],
    [
      "an image model's setting",
      { m: drawing({ model: "gpt-image-2" }) },
      { m: { model: { model: "gpt-image-2", nb_steps: 2 } } },
    ],
    [
      "an image that no prompt names",
      { m: { type: "PipeLLM", inputs: { photo: "Image" }, output: "Text", prompt_template: "Describe it." } },
      { m: { prompt: "Describe it.\n$photo" } },
    ],
    [
      "Page for Page[], through a condition",
      {
        m: sequence(scan, "Text", step("c", "pages"), step("b", "v")),
        c: condition(scan, "Page", "d.url", { scan: "a" }, "a"),
        a: pages,
        b: llm({ pages: "Page" }),
      },
      { a: { output: "Page[]" }, c: { output: "Page[]" }, b: { inputs: { pages: "Page[]" } } },
    ],
    [
      "a parallel that stands for one branch",
      {
        ...twoSteps({ ...parallel(TEXT, "Text", step("c", "u"), step("c", "w")), add_each_output: true }, llm(U)),
        c: llm(TEXT),
      },
      { a: { output: "Composite" } },
    ],
  ])("%s", async (_, pipes, pipe) => expect(await fixed(method(pipes))).toMatchObject({ pipe }));

  it("offers a package a name with no hyphen", async () => {
    const files = {
      "b.mthds": method({ m: llm() }),
      "METHODS.toml": manifest("example.com/a/bb").replace('"bb"', '"b-b"'),
    };
    expect((await inline("fix", files)).files).toEqual({});
    expect((await inline("fix", files, { unsafe: true })).files["METHODS.toml"]).toContain('name = "b_b"');
  });
});

describe("apply", () => {
  const text = method({ m: prompting({ town: "Text", land: "Text" }, "Is town in land?") });
  const idsOf = async (given) => (await inline("validate", given)).validation_errors.map(({ fix }) => fix.id);

  it("takes one unsafe fix, and the other's id outlives that edit and a move", async () => {
    const [town, land] = await idsOf(text);
    const after = (await inline("fix", text, { apply: [town] })).files["bundle.mthds"];
    expect(parse(after).pipe.m.prompt).toBe("Is $town in land?");
    expect(await idsOf(`# A new first line\n${after}`)).toEqual([land]);
  });

  it("finds an id whose error a safe fix rewords", async () => {
    const misnamed = method({ Main: prompting({ town: "Text" }, "Where is town?") });
    const { fix } = (await inline("validate", misnamed)).validation_errors.find((error) => error.fix?.safe === false);
    expect(await fixed(misnamed, { apply: [fix.id] })).toMatchObject({ pipe: { main: { prompt: "Where is $town?" } } });
  });

  it("refuses an unknown id, and writes nothing", async () => {
    const { call, read } = project({ "b.mthds": text });
    const [town] = await idsOf(text);
    const message = expect.stringContaining("'f00'");
    expect(await call("fix", { path: ".", apply: [town, "f00"] })).toMatchObject({
      error_type: "ArgumentError",
      message,
    });
    expect(read("b.mthds")).toBe(text);
  });
});

describe("a fix reaches everything or nothing", () => {
  it("renames in the manifest, the inputs file and the tests", async () => {
    const { call, read } = project({
      "b.mthds": method({ Greet: llm({ myName: "Text" }) }),
      "METHODS.toml": manifest("example.com/a/bb", 'main_pipe = "Greet"\n[exports.d]\npipes = ["Greet"]\n'),
      "inputs.json": '{ "myName": "Ada" }',
      "b.test.toml": '[[case]]\nname = "one"\ninputs = { myName = "Bo" }\nexpect = { ran = ["Greet"] }\n',
    });
    expect((await call("fix", { path: "." })).validation.is_valid).toBe(true);
    expect(parse(read("METHODS.toml"))).toMatchObject({
      package: { main_pipe: "greet" },
      exports: { d: { pipes: ["greet"] } },
    });
    expect(read("inputs.json")).toBe('{ "my_name": "Ada" }');
    expect(parse(read("b.test.toml")).case).toMatchObject([{ inputs: { my_name: "Bo" }, expect: { ran: ["greet"] } }]);
  });

  it("mends an inputs file and renames in it, in one call", async () => {
    const files = {
      "b.mthds": method({ m: llm({ myName: "Text" }) }),
      "inputs.json": '```json\n{ "myName": "Ada" }\n```',
    };
    expect(JSON.parse((await inline("fix", files, { unsafe: true })).files["inputs.json"])).toEqual({ my_name: "Ada" });
  });

  it.each([
    ["a result", twoSteps(llm(TEXT), llm({ my_u: "Text" })), (text) => text.replace('"u"', '"myU"')],
    ["an inner input", twoSteps(llm(TEXT), llm({ myU: "Text" })), (text) => text.replace('"u"', '"my_u"')],
    [
      "a batch's item",
      { m: batch({ xs: "Text[]" }, "Text[]", "a"), a: llm({ myU: "Text" }) },
      (text) => text.replace('"x"', '"myU"'),
    ],
  ])("joins %s to the name that the rest has", async (_, pipes, slip) => {
    expect(JSON.stringify(await fixed(slip(method(pipes))))).not.toContain("myU");
  });

  it.each([
    [
      "a template's variable would capture the name",
      { "b.mthds": method({ m: prompting({ myT: "Text" }, "{% set my_t = 1 %}{{ myT }}") }) },
      "also means something else",
    ],
    ["two pipes would be one", { "b.mthds": method({ DoIt: llm(), doIt: llm() }) }, "a name of its own"],
    ["two inputs would be one", { "b.mthds": method({ m: llm({ myT: "Text", MyT: "Text" }) }) }, "a name of its own"],
    [
      "Python has the name",
      {
        "b.mthds": method({ m: operator("PipeFunc", { myT: "Text" }, "Text", { function_name: "f.shout" }) }),
        "f.py": pythonFunction("TextContent", { extra: 'NAME = "myT"' }),
      },
      "f.py has it too",
    ],
  ])("renames nothing where %s", async (_, given, words) => {
    const { files, validation } = await inline("fix", given);
    expect(files).toEqual({});
    expect(validation.validation_errors.map(({ hint }) => hint).join()).toContain(words);
  });

  it("leaves a name that a sibling declares, even with unsafe, and one that a sibling uses", async () => {
    const { call } = project({
      "a.mthds": bundle({ m: sequence({}, "Text", step("sumup", "u")), sum_up: llm() }),
      "more/b.mthds": bundle({ sumup: llm(), n: sequence({}, "Text", step("DoIt", "u")) }),
      "more/c.mthds": bundle({ DoIt: llm() }),
    });
    const alone = await call("fix", { path: "a.mthds", unsafe: true });
    expect(alone.changed_files).toEqual([]);
    expect(alone.validation.validation_errors).toMatchObject([{ hint: expect.stringContaining("more/b.mthds") }]);
    expect((await call("fix", { path: "more/c.mthds" })).changed_files).toEqual([]);
    expect((await call("fix", { path: "." })).validation.is_valid).toBe(true);
  });

  it("moves one export to its pipe's domain", async () => {
    const files = {
      "a.mthds": bundle({ a: llm() }),
      "b.mthds": bundle({ b: llm() }, {}, { domain: "e" }),
      "METHODS.toml": manifest("example.com/a/bb", '[exports.d]\npipes = ["a", "b"]\n'),
    };
    const { exports } = parse((await inline("fix", files, { unsafe: true })).files["METHODS.toml"]);
    expect(exports).toEqual({ d: { pipes: ["a"] }, e: { pipes: ["b"] } });
  });
});
