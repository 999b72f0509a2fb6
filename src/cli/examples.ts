import type { ToolName } from "../tools/table.js";

export type CommandName = ToolName | "fmt" | "doctor" | "hook" | "serve";

/** What each command's help ends with, after `mthds-mcp`. A test checks their flags. */
export const EXAMPLES: Readonly<Record<CommandName, readonly [string, ...string[]]>> = {
  serve: ["serve --root .", "serve --http --port 8765 --root methods"],
  guide: ["guide --text", "guide python lists"],
  concept: [`concept '{"concept_code": "Summary", "description": "A short account", "refines": "Text"}'`],
  pipe: ["pipe --spec-file summarize.json"],
  assemble: [
    `assemble --domain notes --pipe-specs "$(cat pipes.json)" -o notes/bundle.mthds`,
    "assemble --merge -o notes/bundle.mthds --remove old_step",
  ],
  validate: ["validate my_method --watch", "validate methods/* --format text"],
  inputs: ["inputs my_method", "inputs my_method --from-files scans --save"],
  run: ["run my_method --mock-inputs --with-prompts", "run my_method -i inputs.json --no-dry-run --runner pipelex"],
  test: [
    "test my_method --generate",
    "test my_method --watch --filter refund",
    "test methods/* --text --junit tests.xml",
  ],
  models: ["models --type llm", "models --check '$writing-factual'"],
  fix: ["fix my_method --preview", "fix old.mthds --legacy"],
  edit: [`edit my_method --changes '[{"op": "rename", "target": "pipe.draft", "to": "write"}]' --preview`],
  graph: ["graph my_method --format html", "graph my_method --format mermaid --text > flow.mmd"],
  types: ["types my_method --target typescript", "types my_method --target zod -o src/method.ts --check"],
  methods: ["methods --query invoice", "methods --accepts Document --produces Text"],
  package: ["pkg init --address github.com/acme/notes", "pkg add github.com/acme/words --version ^1.0.0"],
  fmt: ["fmt my_method", "fmt --check"],
  doctor: ["doctor --runner pipelex"],
  hook: ["hook < event.json"],
};

/** The help of flags whose argument says too little by itself. The list of tools has no room for more. */
export const FLAG_HELP: Readonly<Partial<Record<string, Readonly<Record<string, string>>>>> = {
  assemble: { description: "What the bundle is for" },
  concept: { spec: "The concept, as a JSON object" },
  pipe: { spec: "The pipe, as a JSON object" },
  guide: { topics: "A topic, which may also be given as a bare word" },
  methods: { offset: "Skip this many rows" },
  package: {
    name: "init: the package's name",
    description: "init: what the package is for",
    license: "init: its licence, as MIT",
    authors: "init: its authors",
  },
};
