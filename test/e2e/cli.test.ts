import { readdirSync, readFileSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, it } from "vitest";
import { bundle, llm, prompting, sequence, step, TEXT, template } from "../support/methods.js";
import { CLI, command, connect } from "../support/process.js";
import { project } from "../support/project.js";

const FILES = {
  "m/bundle.mthds": bundle({ m: template(TEXT, "Hi $t") }, {}, { main_pipe: "m" }),
  "bad.mthds": bundle({ a: prompting({}, "Hi $who") }),
  "in.json": '{"t": "file"}',
};

it("prints the tool's JSON, a failure on standard error, and exits 0, 1 or 2", async () => {
  const own = project(FILES);
  const { call } = await connect(own);
  const [good, bad, lost] = await Promise.all(
    ["m", "bad.mthds", "gone"].map((path) => command(own, ["validate", path])),
  );
  expect([good.json, bad.json]).toEqual([
    await call("validate", { path: "m" }),
    await call("validate", { path: "bad.mthds" }),
  ]);
  expect([good.exitCode, good.stderr, bad.exitCode, bad.stdout, lost.exitCode]).toEqual([0, "", 1, "", 2]);
});

it.each([
  ["--log-level debug pipelex validate bundle m/bundle.mthds -L m/ --graph", { is_valid: true, graph_files: {} }],
  ["pipelex validate pipe m -L m", { total_pipes: 1 }],
  ["validate --all -L m", { is_valid: true }],
  ["pipelex inputs bundle m/bundle.mthds --pipe m", { inputs: { t: {} } }],
  ["pipelex models --type llm -t search", { presets: { llm: expect.any(Array), search: expect.any(Array) } }],
  ['pipelex concept --spec {"the_concept_code":"A","description":"d"}', { concept_code: "A" }],
  ["pipelex assemble --domain x --main-pipe a --description d", { domain: "x" }],
  ["pipelex run bundle m/ --dry-run --mock-inputs", { text: "Hi mock Text" }],
  [
    'pipelex run bundle m --dry-run --inputs {"t":"inline"} --with-memory',
    { main_stuff: { markdown: "Hi inline" }, working_memory: { root: { t: {} } } },
  ],
  ["pipelex run bundle m --inputs in.json", { error_type: "LiveRunDisabledError" }],
  ["run m --inputs in.json", { dry_run: true, output: { content: { text: "Hi file" } } }],
  ["run m --dry-rnu", { error_type: "ArgumentError", hint: expect.stringContaining("'--dry-run'") }],
  ["package init --address example.com/a/bb --version 1.0.0 --description d -C m", { package: { name: "bb" } }],
  ["pkg search hi --pipe -C m", { pipes: [] }],
  ["pkg graph --from __native__::native.Text --to Text --compose", { chains: [{ pipes: ["d.m"] }] }],
  ["validate m bad.mthds", { is_valid: false, results: [{ path: "m", success: true }, { success: false }] }],
  ["doctor", { deck_source: "embedded", roots: [expect.any(String)], runner: { live_runs: false } }],
])("%s", async (line, expected) =>
  expect((await command(project(FILES), line.split(" "))).json).toMatchObject(expected),
);

it("reads inputs from a shell's pipeline, however late they come", async () => {
  const { root, env } = project(FILES);
  const { stdout } = await execa(
    "sh",
    ["-c", `(sleep 1; echo '{"t": "late"}') | "$0" "$1" pipelex run bundle m --dry-run`, process.execPath, CLI],
    { cwd: root, env },
  );
  expect(JSON.parse(stdout)).toEqual({ text: "Hi late" });
});

it("prints file:line:column and the line for people", async () => {
  const { stderr } = await command(project({ "sub/bad.mthds": FILES["bad.mthds"] }), [
    "validate",
    "sub",
    "--format",
    "text",
  ]);
  expect(stderr.split("\n").slice(0, 3)).toEqual([
    expect.stringMatching(/^sub\/bad\.mthds:\d+:15: error: .*\[method\.input_undeclared\]$/),
    '  prompt = "Hi $who"',
    "                ^",
  ]);
});

const recipe = (language) =>
  new RegExp(`\`\`\`${language}\n([^\`]*)\`\`\``).exec(
    readFileSync("docs/command-line.md", "utf8").split("## Recipes")[1],
  )[1];
const shell = (own, line, input = "") =>
  execa("sh", ["-c", line.replaceAll("mthds-mcp", `"${process.execPath}" "${CLI}"`)], {
    cwd: own.root,
    env: own.env,
    input,
    reject: false,
  });

it("the documented hook tells the agent of a bad edit, and of nothing else", async () => {
  const own = project({
    ...FILES,
    "two/a.mthds": bundle({ m: sequence({}, "Text", step("b", "x")) }),
    "two/b.mthds": bundle({ b: llm() }),
  });
  const line = JSON.parse(recipe("json")).hooks.PostToolUse[0].hooks[0].command;
  const edit = (name) => shell(own, line, JSON.stringify({ tool_input: { file_path: join(own.root, name) } }));
  expect(await edit("bad.mthds")).toMatchObject({ exitCode: 2, stderr: expect.stringContaining("reads 'who'") });
  for (const name of ["m/bundle.mthds", "two/a.mthds", "in.json"])
    expect(await edit(name)).toMatchObject({ exitCode: 0, stderr: "" });
});

it("the documented CI line fails on any bad method", async () => {
  const own = project({ "methods/a/b.mthds": FILES["m/bundle.mthds"] });
  expect((await shell(own, recipe("sh"))).exitCode).toBe(0);
  own.write({ "methods/z/b.mthds": FILES["bad.mthds"] });
  expect((await shell(own, recipe("sh"))).exitCode).toBe(1);
});

it("commands that edit one file at once lose no edit, and pass a lock that a killed one left", async () => {
  const own = project({ "b.mthds": bundle({ first: llm() }), ".mthds-mcp-lock": "" });
  utimesSync(join(own.root, ".mthds-mcp-lock"), 0, 0);
  const add = (_, index) =>
    command(own, [
      "assemble",
      "--output",
      "b.mthds",
      "--merge",
      "--pipes",
      `[pipe.p${index}]\ntype = "PipeLLM"\ndescription = "d"\noutput = "Text"\nprompt = "p"\n`,
    ]);
  expect((await Promise.all(Array.from({ length: 16 }, add))).map(({ stderr }) => stderr).join("")).toBe("");
  expect((await command(own, ["validate", "b.mthds"])).json.total_pipes).toBe(17);
  expect(readdirSync(own.root).filter((name) => name.startsWith(".mthds-mcp"))).toEqual([]);
});

it("prints a long result whole, and ends quietly when its reader goes", async () => {
  const own = project({ "b.mthds": bundle({ m: template({}, "{{ 'é' * 300000 }}") }, {}, { main_pipe: "m" }) });
  const whole = await shell(own, "mthds-mcp run b.mthds | (sleep 0.5; cat)");
  expect(JSON.parse(whole.stdout).output.content.text).toHaveLength(300_000);
  expect(await shell(own, "mthds-mcp run b.mthds | head -1")).toMatchObject({ stdout: "{", stderr: "" });
});
