import { readdirSync } from "node:fs";
import { parse } from "smol-toml";
import { expect, it } from "vitest";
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
