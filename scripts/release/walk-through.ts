import { writeFiles } from "../../bench/support/folders.js";
import { isTable } from "../../src/schemas/toml.js";
import { METHOD, OBSERVED_RUNS, type Stage } from "./stage.js";

const SPEC = '{"type":"PipeCompose","pipe_code":"hi","description":"d","output":"Text","template":"Hi"}';

/** A user's commands, in order, with each form of command line. They leave a lock file, a cache entry and a log. */
const LINES = [
  "pkg init --address git.example/acme/desk --name desk",
  "pkg add git.example/acme/greetings --version ^1.0.0",
  "validate .",
  "pkg lock",
  "pkg install",
  "pkg update",
  "pkg list",
  "pkg validate",
  "pkg index",
  "pkg search cake",
  "pkg inspect desk",
  "pkg graph --from Number",
  "methods --cache",
  "validate bundle .",
  "validate pipe share",
  "validate . desk.mthds",
  "validate nowhere",
  "validate --content domain=1",
  "inputs .",
  "run .",
  ...OBSERVED_RUNS,
  "run . --mock-inputs --with-memory --with-prompts",
  "--log-level debug pipelex run bundle . --dry-run --mock-inputs --no-graph --with-memory",
  "graph .",
  "fix .",
  "doctor",
  'concept {"the_concept_code":"Memo","description":"d"}',
  `pipe ${SPEC}`,
  "pipe {}",
];

/** The path and type of each value in a result. */
function shapeOf(value: unknown, path: string): string[] {
  if (Array.isArray(value)) return [`${path}: list`, ...value.flatMap((item) => shapeOf(item, `${path}[]`))];
  if (isTable(value)) return Object.entries(value).flatMap(([key, inner]) => shapeOf(inner, `${path}.${key}`));
  return value === null ? [] : [`${path}: ${typeof value}`];
}

/** What real results hold, which covers the fields of failures and others that no schema declares. */
export async function walkThrough({ root, publishLibrary, command }: Stage): Promise<string[]> {
  await publishLibrary();
  writeFiles(root, { "desk.mthds": METHOD });
  const facts: string[] = [];
  for (const line of LINES) {
    const { exitCode, text } = await command(line);
    const shape = text.startsWith("{") ? shapeOf(JSON.parse(text), "") : [];
    facts.push(`\`${line}\` exits ${exitCode}`, ...shape.map((field) => `\`${line}\` gives ${field}`));
  }
  return facts;
}
