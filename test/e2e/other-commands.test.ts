// Command lines that the documents of mthds, mthds-agent and pipelex give, with mthds-mcp as the program.
import { readFileSync } from "node:fs";
import { execa } from "execa";
import { expect, it } from "vitest";
import { bundle, llm, manifest, operator, TEXT, template } from "../support/methods.js";
import { CLI } from "../support/process.js";
import { project } from "../support/project.js";

const greeting = (domain, code) => bundle({ [code]: template(TEXT, "Hi $t") }, {}, { domain, main_pipe: code });
const INPUTS = '{"t": {"concept": "native.Text", "content": {"text": "you"}}}';
const LEGAL = "example.com/acme/legal-tools";

const FILES = {
  "m/bundle.mthds": greeting("m", "greet"),
  "m/inputs.json": INPUTS,
  "clause.mthds": greeting("clause", "extract_clause"),
  "old.plx": greeting("old", "old_pipe"),
  "shared/more.mthds": greeting("more", "more"),
  "data.json": INPUTS,
  "concepts.toml": '[concept.Note]\ndescription = "d"\n',
  "pipes.toml": '[pipe.go]\ntype = "PipeLLM"\ndescription = "d"\noutput = "Note"\nprompt = "Go"\n',
  ".mthds/methods/say-hi/bundle.mthds": bundle({ hi: template(TEXT, "Hi $t") }, {}, { main_pipe: "hi" }),
  "legal/METHODS.toml": manifest(LEGAL, '[exports.legal.contracts]\npipes = ["read", "judge"]\n'),
  "legal/bundle.mthds": bundle(
    { read: operator("PipeExtract", { doc: "Document" }, "Page[]"), judge: llm({ pages: "Page[]" }, "Clause") },
    { Clause: {} },
    { domain: "legal.contracts" },
  ),
};

/** With no PATH, nothing can start git or a runner. */
async function shell(line, files = FILES) {
  const { root, env } = project(files, { env: { PATH: "" } });
  const script = `mcp() { "$NODE" "$CLI" "$@"; }; ${line.includes("mcp ") ? line : `mcp ${line}`}`;
  const { exitCode, stdout, stderr } = await execa("/bin/sh", ["-c", script], {
    cwd: root,
    env: { ...env, NODE: process.execPath, CLI },
    extendEnv: false,
    stdin: "ignore",
    reject: false,
  });
  return { exitCode, said: JSON.stringify(/^[{]/.test(stdout || stderr) ? JSON.parse(stdout || stderr) : stdout) };
}

const VALID = '"is_valid":true';
const ONE_PIPE = '"pipe_ref":"clause.extract_clause","status":"SUCCESS"}]';
const TEMPLATE = '"inputs":{"t":';
const GREETED = "Hi you";
const CLAUSE = `${LEGAL}::legal.contracts.Clause`;

it.each([
  ["--version", "mthds-mcp "],
  ["pipelex --version", "mthds-mcp "],
  ["pipelex doctor", "deck_source"],
  ["pipelex models", "presets"],
  ["pipelex models --type img_gen", "img_gen"],
  ["pipelex models -t llm -b anthropic", "llm"],
  [`pipelex concept --spec '{"the_concept_code": "A", "description": "d", "refines": "Text"}'`, "[concept.A]"],
  [
    `pipelex pipe --spec '{"type": "PipeLLM", "pipe_code": "a", "description": "d", "output": "Text", "llm_talent": "engineer", "prompt": "Go"}'`,
    "[pipe.a]",
  ],
  ["pipelex assemble --domain d --main-pipe go --description d --concepts concepts.toml --pipes pipes.toml", VALID],
  ["pipelex assemble --domain d --concepts concepts.toml --pipes pipes.toml --output new/b.mthds", "bundle_path"],

  ["pipelex validate bundle m/bundle.mthds -L m/ -L ./shared/", VALID],
  ["pipelex validate bundle m/bundle.mthds -L m/ --graph", "graph_html"],
  ["--log-level debug pipelex validate bundle m/bundle.mthds -L m/", VALID],
  ["pipelex validate all", VALID],
  ["pipelex validate pipe extract_clause", ONE_PIPE],
  ["validate extract_clause", ONE_PIPE],
  ["validate clause.extract_clause", ONE_PIPE],
  ["validate clause.mthds", VALID],
  ["validate --bundle clause.mthds", VALID],
  ["validate --bundle clause.mthds --pipe extract_clause", ONE_PIPE],
  ["validate extract_clause --bundle clause.mthds", ONE_PIPE],
  ["validate --all", VALID],
  ["pipelex show pipes", "m.greet"],
  ["pipelex show pipe extract_clause", "clause.extract_clause"],
  ["plxt fmt m/bundle.mthds", "changed_files"],

  ["pipelex inputs bundle m/bundle.mthds", TEMPLATE],
  ["pipelex inputs bundle m/bundle.mthds -L m/", TEMPLATE],
  ["pipelex inputs pipe m/bundle.mthds -L m/", TEMPLATE],
  ["pipelex inputs pipe m/bundle.mthds -L m/ --pipe greet", TEMPLATE],

  ["pipelex run bundle m/ --dry-run --mock-inputs", GREETED],
  ["pipelex run bundle m/ --dry-run --no-graph", GREETED],
  ["pipelex run pipe m/ --dry-run", GREETED],
  ["pipelex run pipe clause.mthds --inputs data.json --dry-run", GREETED],
  ["pipelex run old.plx --inputs data.json --dry-run", GREETED],
  [`pipelex run bundle clause.mthds --inputs '${INPUTS}' --dry-run`, GREETED],
  [`echo '{"t": "pipe"}' | mcp pipelex run bundle m/ --dry-run --inputs -`, "Hi pipe"],
  [`echo '{"t": "pipe"}' | mcp pipelex run bundle clause.mthds --dry-run`, "Hi pipe"],
  [
    "mcp pipelex run method say-hi --inputs data.json --with-memory --dry-run | mcp pipelex run method say-hi --dry-run",
    GREETED,
  ],
  ["run bundle m/ --dry-run --mock-inputs", GREETED],
  ["run bundle m/", GREETED],
  ["run m/", GREETED],
  ["run m/bundle.mthds --dry-run -i data.json", GREETED],
  ["run --bundle clause.mthds --pipe extract_clause -i data.json", GREETED],
  ["run extract_clause --inputs data.json", GREETED],
  ["run greet", GREETED],

  ["package init --address example.com/org/repo --version 1.0.0 --description d -C m/", "manifest_path"],
  ["package list -C ./legal", LEGAL],
  ["package validate --package-dir legal/", VALID],
  ["cd m; mcp package init", "manifest_path"],
  ["cd legal; mcp pkg init --force", "manifest_path"],
  ["cd legal; mcp pkg list", LEGAL],
  ['cd legal; mcp pkg add example.com/a/words --version "^1.0.0"', '"alias":"words"'],
  ['cd legal; mcp pkg add example.com/a/words --alias w --version "^0.3.0"', '"alias":"w"'],
  [`cd m; mcp pkg init >/dev/null; mcp pkg add ${LEGAL} --path ../legal --version "^1.0.0"`, "legal_tools"],
  ["cd legal; mcp pkg lock", '"action":"lock"'],
  ["cd legal; mcp pkg lock >/dev/null; mcp pkg install", '"action":"install"'],
  ["cd legal; mcp pkg update", '"action":"update"'],
  ["pkg index", LEGAL],
  ["pkg index --cache", '"total_methods":0'],
  ["pkg search clause", "extract_clause"],
  ["pkg search read --pipe --domain legal.contracts", "legal.contracts.read"],
  ["pkg search --accepts Document", "legal.contracts.read"],
  ["pkg search --produces Clause", "legal.contracts.judge"],
  ["pkg search --accepts Document --produces Clause", "PipeSequence"],
  [`pkg inspect ${LEGAL}`, "legal.contracts.judge"],
  ["pkg graph --from __native__::native.Document", "legal.contracts.read"],
  [`pkg graph --to ${CLAUSE}`, "legal.contracts.judge"],
  [`pkg graph --from __native__::native.Document --to ${CLAUSE} --compose`, "PipeSequence"],
  [`pkg graph --check ${LEGAL}::read,${LEGAL}::judge`, '"compatible":true'],
])("%s works", async (line, words) => {
  expect(await shell(line)).toEqual({ exitCode: 0, said: expect.stringContaining(words) });
});

it.each([
  ["pipelex run bundle m/", "--runner"],
  ["pipelex run pipe m/", "--runner"],
  ["pipelex run method say-hi --inputs data.json --with-memory", "--runner"],
  ["run m/ --output-dir results", "--save-result"],
  ["run m/ -o results", "--save-result"],
  ["pipelex build inputs old.plx", "mthds-mcp inputs PATH --save"],
  [`pipelex init -g --config '{"backends": ["openai"]}'`, "pipelex-agent init"],
  ["install org/repo --agent claude-code --location local", "mthds-mcp pkg add"],
  ["plxt lint m/bundle.mthds", "mthds-mcp validate"],
  ["pipelex setup-temporal-namespace", "pipelex setup-temporal-namespace"],
  ["pipelex setup-temporal-namespace --dry-run --server testing", "pipelex setup-temporal-namespace"],
  ["preprocess-test-models --generate-fixtures --profile dev --quiet", "mthds-mcp models --profile"],
  ["pipelex-dev preprocess-test-models --output-json --profile full", "mthds-mcp models --profile"],
])("%s says what to type", async (line, words) => {
  const { exitCode, said } = await shell(line);
  expect([exitCode, JSON.parse(said).hint]).toEqual([2, expect.stringContaining(words)]);
});

it("the manual names every command", async () => {
  const commands = [...JSON.parse((await shell("--help")).said).matchAll(/^ {2}([a-z]+) {2}/gm)].map(
    ([, name]) => name,
  );
  const [table] = /^\| Command \|.*?\n\n/ms.exec(readFileSync("docs/command-line.md", "utf8"));
  expect(commands).toContain("fmt");
  expect(commands.filter((name) => !new RegExp(`\`${name}[ \`]`).test(table))).toEqual([]);
});

it("a path wins over a pipe of its name, and a word that is neither is a missing path", async () => {
  const files = { ...FILES, "greet/b.mthds": greeting("folder", "other"), "all/b.mthds": greeting("named", "every") };
  expect((await shell("validate greet", files)).said).toContain('"validated_pipes":[{"pipe_code":"other"');
  expect((await shell("validate all", files)).said).toContain('"total_pipes":1,');
  expect(await shell("validate gone")).toEqual({ exitCode: 2, said: expect.stringContaining("FileNotFoundError") });
});

it("after the word pipe, a folder named as its pipe does not hide the pipe", async () => {
  const files = { "greet/b.mthds": bundle({ greet: llm(), other: llm() }) };
  expect((await shell("validate pipe greet", files)).said).toContain('"total_pipes":1,');
  expect((await shell("validate pipe m")).said).toContain("m.greet");
});

it("does not choose between two methods that have the pipe", async () => {
  const { exitCode, said } = await shell("run greet", { ...FILES, "n/bundle.mthds": greeting("n", "greet") });
  expect([exitCode, JSON.parse(said).hint]).toEqual([2, expect.stringMatching(/m, n.*--pipe greet/)]);
});
