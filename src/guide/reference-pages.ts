import { NATIVE_CONCEPTS } from "../runtime/concepts/natives.js";
import { writeType } from "../runtime/concepts/writing.js";
import { CATALOGUE, type CatalogueEntry } from "../runtime/diagnostics/catalogue/index.js";
import { PIPE_SHAPES, PIPE_TRAITS, PIPE_TYPES, type PipeType } from "../schemas/pipe.js";
import { pipeExample } from "./examples.js";
import { FIELDS_GUIDE, LANGUAGE_GUIDE } from "./language.js";
import { RECIPES, type Recipe } from "./recipes.js";

export const code = (text: string): string => `\`${text}\``;

export function markdownTable(head: readonly string[], rows: readonly (readonly string[])[]): string {
  return [head, head.map(() => "---"), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`)
    .join("\n");
}

function pipePage(type: PipeType): string {
  const keys = Object.entries(PIPE_SHAPES[type]).map(([key, schema]) =>
    schema.isOptional() ? code(key) : `**${code(key)}**`,
  );
  const example = JSON.stringify(pipeExample(type));
  return `# ${type}\n\n${PIPE_TRAITS[type].summary}\n\nKeys, the required ones in bold: ${keys.join(", ")}.\n\nA spec:\n\n\`\`\`json\n${example}\n\`\`\`\n`;
}

function recipePage({ title, advice, files }: Recipe): string {
  const listings = Object.entries(files).map(
    ([name, text]) => `${code(name)}:\n\`\`\`${name.endsWith(".py") ? "python" : "toml"}\n${text}\`\`\``,
  );
  return `${[`# ${title}`, advice, ...listings].join("\n\n")}\n`;
}

function nativesPage(): string {
  const rows = NATIVE_CONCEPTS.map((native) => [
    code(native.code),
    native.description,
    [...native.fields.values()]
      .map(
        ({ name, type, required }) => `${code(name)}${required ? "" : "?"} (${writeType(type).replace("native.", "")})`,
      )
      .join(", "),
  ]);
  return `# Native concepts\n\nA field marked ? may be unset.\n\n${markdownTable(["Concept", "What", "Fields"], rows)}\n`;
}

const FAILURES = [
  ["ValidateBundleError", "input", "The method is invalid: see `validation_errors`."],
  ["ValidationError", "input", "A spec or a fragment is wrong."],
  ["ArgumentError, JSONDecodeError, TOMLDecodeError", "input", "An argument, or an inputs file, cannot be read."],
  [
    "FileNotFoundError, FileExistsError, FileChangedError, PathOutsideRootsError",
    "input",
    "A path is missing, taken, changed since it was read, or out of bounds.",
  ],
  ["LimitExceededError", "input", "A limit on size or depth is passed."],
  [
    "PipeInputError",
    "input",
    "A run's inputs do not fit. `code` is `input.missing`, `input.unexpected`, `input.wrong_concept`, `input.wrong_multiplicity`, `input.file_unreadable`, `input.file_type_unsupported` or `input.invalid`, and `path` names the value.",
  ],
  [
    "PipelineExecutionError",
    "any",
    "A run failed, at the last pipe of `pipe_stack`. A live run keeps the runner's `code`.",
  ],
  ["PipeOperatorModelChoiceError", "config", "The only errors are models that the deck lacks."],
  [
    "ModelDeckError, ModelProfileError, ReadOnlyError",
    "config",
    "The deck or a profile cannot be read, or the server may not write.",
  ],
  [
    "LiveRunDisabledError, BinaryNotFoundError, RunnerError",
    "config",
    "There is no runner, or it cannot do what was asked.",
  ],
  ["RunnerUnreachableError, RunNotFoundError", "runtime, input", "The runner does not answer, or knows no such run."],
  [
    "DependencyConflictError, DependencyCycleError, PackageError",
    "input",
    "Dependencies cannot be resolved; `chains` says how each is reached.",
  ],
  ["GitError, IntegrityError, PackageCacheError, FileSystemError", "any", "git, a digest or the disk failed."],
  ["CancelledError", "runtime", "The call was cancelled before it wrote."],
  ["InternalError", "runtime", "A bug in mthds-mcp."],
];

export function errorsPage(): string {
  const table = (severity: CatalogueEntry["severity"]): string => {
    const rows = CATALOGUE.filter((entry) => entry.severity === severity).map((entry) => [
      code(entry.code),
      code(entry.errorType),
      entry.summary,
    ]);
    return markdownTable(
      ["`code`", "`error_type`", "Meaning"],
      rows.sort((a, b) => (a.join() < b.join() ? -1 : 1)),
    );
  };
  const failures = FAILURES.map(([types = "", ...rest]) => [types.split(", ").map(code).join(", "), ...rest]);
  return `# Error codes

## Failures

\`error_domain\` says who can mend a failure: \`input\` the caller, \`config\` the operator, \`runtime\` neither.

${markdownTable(["`error_type`", "`error_domain`", "Meaning"], failures)}

## Errors in a method

Codes that start with \`mthds_mcp.\` are this project's. The others are the standard's or the reference runtime's.

${table("error")}

## Warnings

A warning never changes the verdict.

${table("warning")}
`;
}

export interface Page {
  /** After `mthds://`. */
  readonly name: string;
  readonly description: string;
  text(): string;
}

export const PAGES: readonly Page[] = [
  { name: "guide", description: "The language on one page. Read it before you build", text: () => LANGUAGE_GUIDE },
  ...RECIPES.map((recipe) => ({
    name: `recipes/${recipe.name}`,
    description: recipe.title,
    text: () => recipePage(recipe),
  })),
  { name: "fields", description: "Every type of field, bounds, and absent values", text: () => FIELDS_GUIDE },
  { name: "natives", description: "The native concepts and their fields", text: nativesPage },
  ...PIPE_TYPES.map((type) => ({
    name: `pipes/${type}`,
    description: `${type}: its keys, and a spec that works`,
    text: () => pipePage(type),
  })),
  { name: "errors", description: "Every error and warning code", text: errorsPage },
];
