import fc from "fast-check";
import { parse } from "smol-toml";
import { describe, expect, it } from "vitest";
import { typicalBundle } from "../../../bench/speed/methods.js";
import {
  batch,
  bundle,
  CONCEPTS,
  condition,
  field,
  holding,
  llm,
  operator,
  parallel,
  prompting,
  pythonFunction,
  sequence,
  step,
  TEXT,
  template,
} from "../../support/methods.js";
import { errorTypes, inline, project, warningTypes } from "../../support/project.js";

const method = (pipes, concepts = {}) =>
  bundle(pipes, { ...CONCEPTS, ...concepts }, { main_pipe: Object.keys(pipes)[0] });
const rows = (table) =>
  table.map(([name, pipes, expected, concepts]) => ({ name, text: method(pipes, concepts), expected }));

async function fixed(text, args) {
  const result = await inline("fix", text, args);
  expect(errorTypes(result.validation)).toEqual([]);
  return parse(result.files["bundle.mthds"]);
}

describe("safe fixes", () => {
  it.each(
    rows([
      [
        "declare an input that the flow knows",
        { m: sequence({}, "Text", step("a", "card"), step("b", "x")), a: llm({}, "Card"), b: prompting({}, "$card") },
        { pipe: { b: { inputs: { card: "Card" } } } },
      ],
      [
        "end a description that would end in a quote",
        { a: llm() },
        { concept: { Out: { description: 'a "b".' } } },
        { Out: { description: 'a "b"' } },
      ],
      [
        "correct a key inside a misspelt key",
        { m: { ...sequence({}, "Text"), steps: undefined, teps: [{ pipe: "a", rsult: "x" }] }, a: llm() },
        { pipe: { m: { steps: [{ result: "x" }] } } },
      ],
      [
        "correct a variable, and keep its input",
        { m: prompting({ topic: "Text" }, "$topik and {{ topik }}") },
        { pipe: { m: { inputs: { topic: "Text" }, prompt: "$topic and {{ topic }}" } } },
      ],
      [
        "correct an input that the flow shows to be the slip",
        {
          m: sequence({}, "Text", step("a", "topic"), step("b", "x")),
          a: llm(),
          b: prompting({ topik: "Text" }, "$topic"),
        },
        { pipe: { b: { inputs: { topic: "Text" } } } },
      ],
      [
        "correct a result, and add no input",
        { m: sequence({}, "Text", step("a", "sumary"), step("b", "x")), a: llm(), b: llm({ summary: "Text" }) },
        { pipe: { m: { steps: [{ result: "summary" }, {}] } } },
      ],
      [
        "read an input that $ left as text",
        { m: prompting(TEXT, 'Put $t "here"') },
        { pipe: { m: { prompt: 'Put {{ t }} "here"' } } },
      ],
      [
        "correct keys, types and concepts",
        { m: { type: "PipeLlm", outptu: "Crad[]", prompt: "Go" } },
        { pipe: { m: { type: "PipeLLM", output: "Card[]" } } },
      ],
      [
        "correct a code's case with every reference",
        { MainPipe: sequence({}, "d.my_card", step("doIt", "x")), doIt: llm({}, "my_card") },
        { main_pipe: "main_pipe", pipe: { main_pipe: { output: "d.MyCard", steps: [{ pipe: "do_it" }] } } },
        { my_card: {} },
      ],
    ]),
  )("$name", async ({ text, expected }) => expect(await fixed(text)).toMatchObject(expected));
});

describe("a fix that would choose for the author waits for unsafe", () => {
  it.each(
    rows([
      ["another model", { m: llm({}, "Text", { model: "@best-claude" }) }],
      [
        "another concept",
        { m: sequence({}, "Text", step("a", "c"), step("b", "x")), a: llm({}, "Score"), b: llm({ c: "Card" }) },
      ],
      [
        "a new input for steps out of order",
        { m: sequence({}, "Text", step("b", "x"), step("a", "t")), a: llm(), b: llm(TEXT) },
      ],
      [
        "a new input for a lost step",
        { m: sequence({}, "Text", step("b", "x")), a: llm({}, "Card"), b: llm({ c: "Card" }) },
      ],
      ["a numbered sibling", { m: sequence({}, "Text", step("stage_2", "x")), stage_1: llm() }],
      ["dropping an image", { m: prompting({ i: "Image" }, "Describe it") }],
    ]),
  )("$name", async ({ text }) => {
    expect(await inline("fix", text)).toMatchObject({
      success: true,
      applied: [],
      files: {},
      validation: { is_valid: false, validation_errors: [{ fix: { safe: false } }] },
    });
    expect((await inline("fix", text, { unsafe: true })).validation.is_valid).toBe(true);
  });
});

const both = { ...parallel(TEXT, "Text", step("a", "x"), step("a", "y")), add_each_output: true };

describe("upgrades", () => {
  const OLD = rows([
    [
      "combined_output",
      { m: { ...both, combined_output: "Both" }, a: llm(TEXT) },
      { pipe: { m: { output: "Both" } } },
      { Both: { structure: { x: holding("Text"), y: holding("Text") } } },
    ],
    [
      "a parallel stored under a branch's name",
      { m: sequence(TEXT, "Text", step("p", "x"), step("b", "z")), p: both, a: llm(TEXT), b: llm({ x: "Text" }) },
      { pipe: { p: { output: "Composite" }, m: { steps: [{ result: "p_results" }, {}] } } },
    ],
    [
      "continue",
      { m: sequence(TEXT, "Text", step("c", "x")), c: condition(TEXT, "Text", "t", { a: "a" }, "continue"), a: llm() },
      { pipe: { m: { output: "Text?" }, c: { output: "Text?" } } },
    ],
    [
      "a dotted input",
      { m: sequence({ c: "Card" }, "Text", step("a", "x")), a: prompting({ "c.title": "Text" }, "$c.title") },
      { pipe: { a: { inputs: { c: "Card" } } } },
    ],
    [
      "an input that a template never read",
      { m: sequence(TEXT, "Text", step("a", "x")), a: template(TEXT, "Hi") },
      { pipe: { m: { inputs: {} } } },
    ],
    [
      "retired natives",
      { m: operator("PipeExtract", { d: "PDF" }, "Page"), b: llm({}, "Idea") },
      { pipe: { m: { inputs: { d: "Document" }, output: "Page[]" } }, concept: { Idea: { refines: "Text" } } },
      { Idea: { refines: "native.ImgGenPrompt" } },
    ],
    [
      "a code that is now a native's",
      { m: prompting({ r: "Rating" }, "$r.stars") },
      { pipe: { m: { inputs: { r: "DRating" } } } },
      { Rating: { structure: { stars: field("integer") } } },
    ],
    [
      "field keys",
      { m: llm({}, "A") },
      { concept: { A: { structure: { a: { default_value: "x" } } } } },
      { A: { structure: { a: field("text", { default_value: "x" }) } } },
    ],
    [
      "prompting_target",
      { m: llm({}, "Text", { model: { model: "gpt-4o", temperature: 1, prompting_target: "openai" } }) },
      { pipe: { m: { model: { model: "gpt-4o" } } } },
    ],
    [
      "a stored name's case",
      {
        m: sequence({}, "Text", step("a", "MyText"), step("b", "x")),
        a: llm(),
        b: prompting({ MyText: "Text" }, "$MyText.text"),
      },
      { pipe: { b: { prompt: "$my_text.text" } } },
    ],
    [
      "a list of one",
      { m: batch({ xs: "Text[1]" }, "Text[]", "a"), a: llm({ x: "Text" }) },
      { pipe: { m: { inputs: { xs: "Text[]" } } } },
    ],
    ["an inline @", { m: prompting(TEXT, "Read: @t. Thanks") }, { pipe: { m: { prompt: "Read:\n@t\n. Thanks" } } }],
    ["an image's size", { m: template({ i: "Image" }, "$i.size.width") }, { pipe: { m: { template: "$i.width" } } }],
    [
      "a date with a time",
      { m: llm({}, "A") },
      { concept: { A: { structure: { a: { type: "datetime" } } } } },
      { A: { structure: { a: { type: "date", description: "f", default_value: new Date(0) } } } },
    ],
    [
      "keys of the .plx language",
      { m: { type: "PipeLLM", output: "Text", prompt_template: "Go", nb_output: 3 } },
      { pipe: { m: { prompt: "Go", output: "Text[3]" } } },
    ],
  ]);

  it.each(OLD)("$name", async ({ text, expected }) => {
    expect(await fixed(text, { legacy: true })).toMatchObject(expected);
    expect((await inline("validate", text)).validation_errors.some(({ hint }) => hint.includes("call fix"))).toBe(true);
    expect(warningTypes(await inline("run", text, { legacy: true, mock_inputs: true }))).toContain("legacy_upgrade");
  });

  it("finds a bare function's module", async () => {
    const files = {
      "b.mthds": method({ m: operator("PipeFunc", {}, "Text", { function_name: "shout" }) }),
      "funcs/loud.py": pythonFunction(),
    };
    expect((await inline("fix", files)).files["b.mthds"]).toContain('"funcs.loud.shout"');
  });

  it("under legacy, places all in the original text, and mends no plain slip", async () => {
    const text =
      'domain = "d"\n[pipe.a]\ntype = "PipeLLM"\ndescription = "d"\ninputs = { t = "Text" }\nprompt = """\nOne @t two @t\n"""\noutput = "Txt"\n';
    const { warnings, validation_errors } = await inline("validate", text, { legacy: true });
    expect(warnings.map(({ location }) => [location.line, location.column])).toEqual([
      [7, 5],
      [7, 12],
    ]);
    expect(validation_errors).toMatchObject([{ error_type: "unknown_concept", location: { line: 9, column: 10 } }]);
  });
});

describe("on the disk", () => {
  const a =
    "# Mine\r\ndomain = 'd'\r\n[pipe.Shout] # here\r\ntype='PipeLLM'\r\ndescription='d'\r\ninputs = { t='Txt',  spare = 'Text' } # two\r\noutput='Text'\r\nprompt='Say @t'";
  const b = bundle({ m: sequence(TEXT, "Text", step("Shout", "x")) });

  it("previews, then edits ranges across files, then has nothing left to do", async () => {
    const { call, read } = project({ "a.mthds": a, "b.mthds": b });
    expect(await call("fix", { path: ".", preview: true })).toMatchObject({
      diff: expect.stringContaining("+[pipe.shout] # here"),
      validation: { is_valid: true },
    });
    expect(read("a.mthds")).toBe(a);
    expect(await call("fix", { path: "." })).toMatchObject({
      files: {},
      changed_files: [expect.any(String), expect.any(String)],
    });
    expect(read("a.mthds")).toBe(
      a
        .replace("Shout", "shout")
        .replace("'Txt',  spare = 'Text'", "'Text'")
        .replace("'Say @t'", '"""\r\nSay\r\n@t"""'),
    );
    expect(read("b.mthds")).toBe(b.replace("Shout", "shout"));
    expect(await call("fix", { path: "." })).toMatchObject({ applied: [], diff: "", changed_files: [] });
  });
});

describe("on any slips in a commented bundle", () => {
  const valid = typicalBundle(0).replace(
    /^(?:\[|type|inputs|output|steps = \[$).*/gm,
    (line, at) => `${line} # note ${at}`,
  );
  const words = [...valid.matchAll(/[A-Za-z_]{3,}/g)].filter(
    ({ index }) => !valid.slice(valid.lastIndexOf("\n", index), index).includes(" # "),
  );
  const slips = [
    (word) => word.slice(1),
    (word) => `${word}x`,
    (word) => word.toUpperCase(),
    () => "Text",
    () => "invoice",
    (word) => `${word}[]`,
  ];
  const slipped = fc
    .uniqueArray(fc.tuple(fc.constantFrom(...words), fc.constantFrom(...slips)), {
      maxLength: 4,
      selector: ([word]) => word.index,
    })
    .map((changes) =>
      changes
        .toSorted(([a], [b]) => b.index - a.index)
        .reduce(
          (text, [{ 0: word, index }, slip]) => text.slice(0, index) + slip(word) + text.slice(index + word.length),
          valid,
        ),
    );

  it("fix leaves a valid one alone, keeps every comment, and is idempotent", () =>
    fc.assert(
      fc.asyncProperty(slipped, fc.boolean(), async (text, unsafe) => {
        const { files } = await inline("fix", text, { unsafe });
        const after = files["bundle.mthds"] ?? text;
        if ((await inline("validate", text)).is_valid) expect(after).toBe(text);
        expect(after.match(/# note \d+/g)).toEqual(valid.match(/# note \d+/g));
        expect((await inline("fix", after, { unsafe })).files).toEqual({});
      }),
    ));
});
