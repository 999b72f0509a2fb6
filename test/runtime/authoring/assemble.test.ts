import { readdirSync } from "node:fs";
import { parse } from "smol-toml";
import { expect, it } from "vitest";
import { fmt } from "../../../src/index.js";
import { project } from "../../support/project.js";

const pipe = (code, prompt = "Go") =>
  `[pipe.${code}]\ntype = "PipeLLM"\ndescription = "d"\noutput = "Text"\nprompt = "${prompt}"\n`;

it("joins text and files, keeps comments, and makes folders", async () => {
  const { call, read } = project({
    "parts.toml": '[concept]\n# First\nA = "a" # beside\n',
    "more.toml": '[concept]\nB = "b"\n',
  });
  const args = {
    domain: "d",
    main_pipe: "a",
    description: 'Say "x"\n[pipe.evil]',
    concepts: ["parts.toml", "more.toml"],
    pipes: [`# Why\n${pipe("a")}`],
    output: "new/deep/bundle.mthds",
  };
  expect(await call("assemble", args)).toMatchObject({
    success: true,
    domain: "d",
    main_pipe: "a",
    validation: { is_valid: true },
  });
  const text = read(args.output);
  expect(parse(text)).toMatchObject({
    description: args.description,
    concept: { A: { description: "a" }, B: { description: "b" } },
  });
  expect(text.match(/# \w+/g)).toEqual(["# First", "# beside", "# Why"]);
});

it("saves work in progress, and replaces a file only when told to", async () => {
  const { call, read } = project({ "b.mthds": "mine" });
  const args = { domain: "d", pipes: [pipe("a", "$x")], output: "b.mthds" };
  expect(await call("assemble", args)).toMatchObject({ error_type: "FileExistsError" });
  expect(read("b.mthds")).toBe("mine");
  expect(await call("assemble", { ...args, overwrite: true })).toMatchObject({
    success: true,
    validation: { is_valid: false },
  });
});

it.each([
  [
    [pipe("a"), pipe("a")],
    { code: "method.name_conflict", location: { file: "pipes[1]" }, other_location: { file: "pipes[0]" } },
  ],
  [["[pipe.a]\nx = \n"], { location: { file: "pipes[0]", line: 2 } }],
  [['domain = "other"\n'], { message: expect.stringContaining("'domain'") }],
  [["gone.toml"], { error_type: "FileNotFoundError" }],
])("refuses %j, and writes nothing", async (pipes, failure) => {
  const { call, root } = project();
  expect(await call("assemble", { domain: "d", pipes, output: "b.mthds" })).toMatchObject({
    error_domain: "input",
    ...failure,
  });
  expect(readdirSync(root)).toEqual([]);
});

it.each(["\n", "\r\n"])("merges and removes, leaving every other byte alone (%j)", async (eol) => {
  const head = "# Top\ndomain   = 'd'  # mine\n\n[concept]\nOld = 'o'\nKept = 'k'\n\n";
  const { call, read } = project({
    "b.mthds": `${head}# About a\n${pipe("a")}\n${pipe("b")}\n# About c\n${pipe("c")}`.replaceAll("\n", eol),
  });
  expect(
    await call("assemble", {
      output: "b.mthds",
      merge: true,
      main_pipe: "a",
      pipes: [pipe("a", "New"), pipe("z")],
      remove: ["b", "Old"],
    }),
  ).toMatchObject({ validation: { is_valid: true } });
  const expected = `${head.replace("Old = 'o'\n", "").replace("mine\n", 'mine\nmain_pipe = "a"\n')}# About a\n${pipe("a", "New")}\n# About c\n${pipe("c")}\n${pipe("z")}`;
  expect(read("b.mthds")).toBe(expected.replaceAll("\n", eol));
  expect(await call("assemble", { output: "b.mthds", remove: ["kept"] })).toMatchObject({
    hint: "Did you mean 'Kept'?",
  });
});

it("what it writes is formatted, and stays so through a merge", async () => {
  const { call, read, root } = project();
  await call("assemble", { domain: "d", main_pipe: "a", pipes: [pipe("a")], output: "b.mthds" });
  expect(read("b.mthds")).toContain('domain    = "d"\n');
  await call("assemble", { output: "b.mthds", merge: true, description: "All", pipes: [pipe("z")] });
  expect(read("b.mthds")).toContain('[pipe.z]\ntype        = "PipeLLM"\n');
  expect(await fmt({ paths: [root], check: true })).toMatchObject({ success: true, total_files: 1 });
});

const BILL = '[concept.Bill]\ndescription = "b"\n\n[concept.Bill.structure]\ntotal = "t"\n';
const NOTED = `domain = "d"\n\n# About Bill\n${BILL}\n# About a\n${pipe("a")}\n# About b\n${pipe("b")}`;

it.each([
  ['[pipe.a]\nmodel = "$retrieval"', "'prompt'"],
  ['pipe.a.prompt = "New"', "'type'"],
  [pipe("a").replace(/prompt.*/, ""), "'prompt'"],
  [pipe("a").replace(/type.*/, ""), "'type'"],
  ['[concept.Bill.structure]\ntax = "t"', "'description'"],
  ['[concept]\nBill = "New words"', "'structure'"],
])("refuses to merge the part %j", async (part, lost) => {
  const { call, read } = project({ "b.mthds": NOTED });
  expect(await call("assemble", { output: "b.mthds", merge: true, pipes: [part] })).toMatchObject({
    error_domain: "input",
    message: expect.stringContaining(lost),
    hint: expect.stringContaining("call edit"),
  });
  expect(read("b.mthds")).toBe(NOTED);
});

it("replaces a declaration with less when it is also named in remove", async () => {
  const { call, read } = project({ "b.mthds": NOTED });
  const plain = '[concept.Bill]\ndescription = "Plain"\n';
  await call("assemble", { output: "b.mthds", concepts: [plain], remove: ["Bill"] });
  expect(read("b.mthds")).toBe(NOTED.replace(BILL, plain));
});

it("removes a declaration with its comment, and does not double that of a replaced one", async () => {
  const { call, read } = project({ "b.mthds": NOTED });
  await call("assemble", { output: "b.mthds", pipes: [`# About a\n${pipe("a", "New")}`], remove: ["Bill", "pipe.b"] });
  expect(read("b.mthds")).toBe(`domain = "d"\n\n# About a\n${pipe("a", "New")}`);
});
