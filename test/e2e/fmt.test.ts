import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { fmt } from "../../src/index.js";
import { command } from "../support/process.js";
import { project } from "../support/project.js";

const [ROUGH, NEAT] = ["domain='d'\ndescription='x'", "domain      = 'd'\ndescription = 'x'\n"];

it("checks, then formats, the methods' files under a folder and no others", async () => {
  const others = { "pyproject.toml": ROUGH, "node_modules/x.mthds": ROUGH, "neat.mthds": NEAT };
  const own = project({ "m/b.mthds": ROUGH, "m/METHODS.toml": "a=1\nlong=2", ...others });
  const checked = await command(own, ["fmt", "--check", "--text"]);
  expect(checked).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining(`${join("m", "b.mthds")}: not formatted`),
  });
  expect(own.read("m/b.mthds")).toBe(ROUGH);
  expect((await command(own, ["fmt", ".", "--format", "json"])).json).toMatchObject({ success: true, total_files: 3 });
  expect([own.read("m/b.mthds"), own.read("m/METHODS.toml")]).toEqual([NEAT, "a = 1\nlong = 2\n"]);
  for (const [name, text] of Object.entries(others)) expect(own.read(name)).toBe(text);
  expect(await command(own, ["fmt", "--check"])).toMatchObject({ exitCode: 0 });
});

it.each([["a=1\nb=\n"], ["a=1\na=2"], [Buffer.from("a='caf\xe9'", "latin1")], ["\ufeffa=1"]])(
  "reports %j and leaves it alone, and formats the rest",
  async (bytes) => {
    const own = project({ "bad.mthds": bytes, "good.mthds": ROUGH });
    const { exitCode, stderr } = await command(own, ["fmt", "bad.mthds", "good.mthds", "--text"]);
    expect([exitCode, stderr]).toEqual([1, expect.stringMatching(/^bad\.mthds:\d+:\d+: error: /m)]);
    expect(readFileSync(join(own.root, "bad.mthds"))).toEqual(Buffer.from(bytes));
    expect(own.read("good.mthds")).toBe(NEAT);
  },
);

it("formats standard input, and a text given to the function", async () => {
  expect((await command(project(), ["fmt", "-"], { input: ROUGH, stripFinalNewline: false })).stdout).toBe(NEAT);
  expect(await fmt({ content: ROUGH })).toMatchObject({ success: true, content: NEAT });
});

it("changes nothing where a path is missing or is no TOML", async () => {
  const own = project({ "b.mthds": ROUGH, "a.py": "a=1" });
  for (const path of ["gone.mthds", "a.py"]) expect((await command(own, ["fmt", "b.mthds", path])).exitCode).toBe(2);
  expect([own.read("b.mthds"), own.read("a.py")]).toEqual([ROUGH, "a=1"]);
});

it("fix keeps a formatted bundle formatted", async () => {
  const pipe = 'type = "PipeLLM"\ndescripton = "d"\noutput = "Text"\nprompt = "Go"\n';
  const { root, call } = project({ "b.mthds": `domain = "d"\n[pipe.a]\n${pipe}` });
  await fmt({ paths: [root] });
  expect(await call("fix", { path: "b.mthds", unsafe: true })).toMatchObject({
    changed_files: [join(root, "b.mthds")],
  });
  expect(await fmt({ paths: [root], check: true })).toMatchObject({ success: true });
});

it("the examples are formatted", async () => {
  expect(await fmt({ paths: ["examples"], check: true })).toMatchObject({ success: true, changed_files: [] });
});
