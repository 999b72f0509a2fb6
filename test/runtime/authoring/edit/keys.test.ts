import { describe, expect, it } from "vitest";
import { bundle, construct, field, llm, manifest, TEXT } from "../../../support/methods.js";
import { errorTypes, inline, project } from "../../../support/project.js";
import { BUNDLE, dataOf, edit, edited, newLines, SHOP } from "./shop.js";

const set = (target, value, file) => ({ op: "set", target, value, file });
const textAfter = async (...changes) => (await edit(SHOP, ...changes)).files["bundle.mthds"];
const dataAfter = async (...changes) => dataOf({ b: await textAfter(...changes) }).b;

describe("set", () => {
  it("puts a new key where it usually stands, and changes nothing else", async () => {
    expect(await textAfter(set("pipe.read_bill.model", "$retrieval"))).toBe(
      BUNDLE.replace('output = "Bill"\n', 'output = "Bill"\nmodel = "$retrieval"\n'),
    );
  });

  it("adds a pipe under its own header, and replaces one in place", async () => {
    const text = await textAfter(
      set("pipe.extra", { description: "d", ...llm() }),
      set("pipe.read_bill", { description: "Anew", ...llm({ note: "Note" }, "Bill") }),
    );
    expect(text).toMatch(/# Calls a model\.\n\[pipe\.read_bill\]\ntype = "PipeLLM"\ndescription = "Anew"/);
    expect(text).toMatch(/\n\n\[pipe\.extra\]\ntype = "PipeLLM"/);
  });

  it("gives a structure to a concept that was only a description", async () => {
    const text = await textAfter(
      set("concept.Note.structure.due", field("date", { required: false, default_value: "2026-01-31" })),
    );
    expect(dataOf({ b: text }).b.concept.Note.description).toBe("A customer's note");
    expect(text).toContain("default_value = 2026-01-31");
    expect(text).toContain("# Plain text.");
  });

  it.each([
    ["pipe.go.steps.0.nb_output", "3", 3],
    ["pipe.both.add_each_output", "false", false],
    ["pipe.read_bill.model", '{"model": "gpt-4o", "temperature": 0.5}', { model: "gpt-4o", temperature: 0.5 }],
    ["pipe.read_bill.inputs", '{"note": "Text"}', { note: "Text" }],
    ["pipe.read_bill.prompt", '{"a": 1}', '{"a": 1}'],
    ["pipe.read_bill.description", "42", "42"],
    ["pipe.read_bill.description", '"Quoted"', '"Quoted"'],
    ["pipe.read_bill.prompt", 'A \\ and """ and \u0007\n', 'A \\ and """ and \u0007\n'],
    ['pipe.route.outcomes."a.b"', "thank", "thank"],
  ])("reads JSON text by the key's own type: %s = %s", async (target, value, wanted) => {
    const keys = target.match(/"[^"]*"|[^.]+/g).map((key) => key.replaceAll('"', ""));
    expect(keys.reduce((held, key) => held[key], await dataAfter(set(target, value)))).toEqual(wanted);
  });

  it("asks the concept whether a construct's 42 is text", async () => {
    const method = bundle(
      { a: construct({}, "Out", { code: "x", count: 1 }) },
      { Out: { structure: { code: field("text"), count: field("integer") } } },
    );
    const files = await edited(
      { "a.mthds": method },
      set("pipe.a.construct.code", "42"),
      set("pipe.a.construct.count", "42"),
    );
    expect(dataOf(files)["a.mthds"].pipe.a.construct).toEqual({ code: "42", count: 42 });
  });

  it("reaches the manifest", async () => {
    const files = await edited(
      { ...SHOP, "METHODS.toml": manifest("example.com/a/shop", 'main_pipe = "go"\n') },
      set("package.version", "1.1.0"),
    );
    expect(files["METHODS.toml"]).toContain('version = "1.1.0"');
  });
});

it("remove takes a pipe or a step out with its comment, and saves work that is not valid yet", async () => {
  const result = await edit(SHOP, { op: "remove", target: "pipe.read_bill" });
  expect(errorTypes(result.validation)).toContain("unknown_pipe");
  expect(result.files["bundle.mthds"]).not.toMatch(/Calls a model|\[pipe\.read_bill/);
  expect(await textAfter({ op: "remove", target: "pipe.go.steps.0" })).toBe(
    BUNDLE.replace(/ {2}# Read it first.\n.*\n/, ""),
  );
});

it.each([
  ["pipe.go.steps.1", 1],
  ["pipe.go.steps[1]", 1],
  ["pipe.go.steps.5", 5],
  ["pipe.go.steps", 5],
])("insert at %s", async (target, index) => {
  const value = { from: "bill", result: "copy" };
  const { steps } = (await dataAfter({ op: "insert", target, value })).pipe.go;
  expect([steps.length, steps[index]]).toEqual([6, value]);
});

it("replace changes words in a string, and nothing around them", async () => {
  const text = await textAfter({ op: "replace", target: "pipe.read_bill.prompt", old: "a bill", new: 'a "\\bill"' });
  expect(newLines(BUNDLE, text)).toEqual(['The note, as a "\\\\bill\\":']);
});

it("a later change sees the earlier ones", async () => {
  const data = await dataAfter({ op: "rename", target: "pipe.thank", to: "bow" }, set("pipe.bow.description", "Bow"));
  expect(data.pipe.bow.description).toBe("Bow");
});

it("align carries a new input up to the main pipe, and a dropped one too", async () => {
  const gained = [set("pipe.thank.inputs.rules", "Text"), set("pipe.thank.prompt", "$names $short $story $rules")];
  expect((await edit(SHOP, ...gained)).validation.is_valid).toBe(false);
  const { files, validation } = await inline("edit", SHOP, { changes: gained, align: true });
  expect([validation.is_valid, dataOf(files)["bundle.mthds"].pipe.go.inputs]).toEqual([
    true,
    { note: "Note", rules: "Text" },
  ]);
  const lost = [
    { op: "remove", target: "pipe.thank.inputs.rules" },
    set("pipe.thank.prompt", "Thank them for $names, $short and $story"),
  ];
  expect((await inline("edit", files, { changes: lost, align: true })).files).toEqual(SHOP);
});

it("a formatted file stays so, and format formats one that is not", async () => {
  const formatted = await edited(SHOP, { op: "format" });
  expect(formatted["bundle.mthds"]).toContain('domain    = "shop"');
  const changed = await edited(formatted, set("pipe.thank.system_prompt", "Be kind"));
  expect(changed["bundle.mthds"]).toContain('system_prompt = "Be kind"');
  expect((await edit(changed, { op: "format" })).changed_files).toEqual([]);
});

it("keeps a file's line endings", async () => {
  const files = await edited(
    { "a.mthds": BUNDLE.replaceAll("\n", "\r\n") },
    set("pipe.thank.prompt", "$names\n$short\n$story"),
    set("concept.More", "More"),
  );
  expect(files["a.mthds"]).not.toMatch(/[^\r]\n/);
});

describe("a change that cannot be made", () => {
  it.each([
    [{ op: "remove", target: "pipe.thnak" }, "pipe has no 'thnak'", "Did you mean 'thank'?"],
    [set("pipe.thnak.model", "x"), "pipe has no 'thnak'", "Did you mean 'thank'?"],
    [set("pipes.thank.model", "x"), "The method has no 'pipes'", "Did you mean 'pipe'?"],
    [set("pipe.thank.modle", "x"), "unknown key 'modle'", "Did you mean 'model'?"],
    [set("pipe.thank.prompt", ["a"]), "does not fit pipe.thank.prompt", "It must be a string"],
    [set("pipe.thank.prompt.more", "x"), "pipe.thank.prompt has no 'more'", "a plain value"],
    [set("pipe.thank.model", '{"model": "a", "temperatur": 1}'), "unknown key 'temperatur'", "'temperature'"],
    [set("pipe.thank", { type: "PipeLLM", prompt: "x" }), "has no 'description'", "Add 'description'"],
    [set("pipe.thank.type", "PipeLMM"), "does not fit pipe.thank.type", "'PipeLLM'"],
    [set("pipe", {}), "every pipe", "pipe.CODE"],
    [set("pipe.thank.model", null), "It has no 'value'", "use remove"],
    [set("pipe..x", 1), "is not a target", "a dotted path"],
    [set("main_pipe", "go", "other.mthds"), "'other.mthds'", "'bundle.mthds'"],
    [{ op: "insert", target: "pipe.go.steps.9", value: {} }, "has no '9'", "a list of 5"],
    [{ op: "insert", target: "pipe.go.steps.1", value: "thank" }, "does not fit pipe.go.steps.1", "a table"],
    [{ op: "insert", target: "pipe.go.inputs", value: "x" }, "neither a list", "set adds a key"],
    [{ op: "replace", target: "pipe.thank.prompt", old: "$", new: "@" }, "more than once", "occur once"],
    [{ op: "replace", target: "pipe.thank.prompt", old: "Bye", new: "" }, "does not have the words", "It reads: Thank"],
    [{ op: "replace", target: "pipe.go.steps", old: "a", new: "b" }, "is not a string", "set changes"],
    [{ op: "remove", target: "pipe.thank", value: "x" }, "It has a 'value'", "remove takes 'target'"],
  ])("%j", async (change, message, hint) => {
    const result = await edit(SHOP, set("description", "Fine"), change);
    expect(result).toMatchObject({ success: false, error_domain: "input", change: 1 });
    expect(result.message).toContain(message);
    expect(result.hint).toContain(hint);
  });

  it("names the files, where several have the target", async () => {
    const files = { "a.mthds": bundle({ x: llm(TEXT) }), "b.mthds": bundle({ x: llm(TEXT) }, {}, { domain: "e" }) };
    expect((await edit(files, set("pipe.x.description", "New"))).hint).toBe(
      "Give the change a file: 'a.mthds' or 'b.mthds'.",
    );
    expect((await edit(files, set("pipe.x.description", "New", "b.mthds"))).changed_files).toEqual(["b.mthds"]);
  });

  it("names the fault of a file that does not parse", async () => {
    expect(await edit("domain = \n", set("description", "x"))).toMatchObject({ success: false, location: { line: 1 } });
  });
});

it("writes to disk unless it is a preview, or the server may not", async () => {
  const { call, read } = project(SHOP);
  const args = { path: ".", changes: [set("description", "A shop")] };
  expect((await call("edit", { ...args, preview: true })).diff).toContain('+description = "A shop"');
  expect((await call("edit", args, { readOnly: true })).error_type).toBe("ReadOnlyError");
  expect(read("bundle.mthds")).toBe(BUNDLE);
  await call("edit", { ...args, changes: JSON.stringify([{ ...args.changes[0], to: null, old: "" }]) });
  expect(newLines(BUNDLE, read("bundle.mthds"))).toEqual(['description = "A shop"']);
});

it("takes the changes as a command line gives them: one by one or all in one text", async () => {
  const [first, second] = [set("description", "A shop"), set("system_prompt", "Be kind")];
  const { diff } = await edit(SHOP, first, second);
  expect((await edit(SHOP, JSON.stringify([first, second]))).diff).toBe(diff);
  expect((await edit(SHOP, JSON.stringify(first), JSON.stringify(second))).diff).toBe(diff);
  expect(diff).toContain("Be kind");
});
