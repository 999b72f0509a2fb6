import type { Success } from "../../index.js";
import type { FailureResult } from "../../schemas/results.js";
import type { ToolResult } from "../../tools/dispatch.js";
import type { ToolName } from "../../tools/table.js";
import { printLine } from "../print.js";
import { changesText, fixText, fmtText, formattedFiles } from "./changes.js";
import { splitFindings, verdictText } from "./diagnostics.js";
import { failureText } from "./failure.js";
import { fields } from "./fields.js";
import { lines, paragraphs } from "./layout.js";
import { inputsText, methodsText, modelsText, packageText } from "./lists.js";
import { allPrintable } from "./printable.js";
import { runText } from "./run.js";
import { styleOf } from "./style.js";
import { failedTestText, testText } from "./tests.js";
import { type Subject, shortPath, type View, viewOf } from "./view.js";

/** Every string of the result has been made printable. A printer hands the fields that it does not know to `fields`. */
type Printer<Result> = (result: Result, view: View) => string;

/** Serves any result: its errors and warnings with their lines, then each field, lists of records as tables. */
const anyText: Printer<object> = (result, view) => {
  const { findings, rest } = splitFindings(result, view);
  return paragraphs(findings, fields(rest, view.style));
};

const written = (...paths: (string | undefined)[]): string =>
  lines(...paths.map((path) => path !== undefined && `Wrote ${shortPath(path)}`));

const specText: Printer<Success<"concept"> | Success<"pipe">> = (result, view) =>
  paragraphs(splitFindings(result, view).findings, result.toml.trimEnd());

/** A tool without a row does not compile. `anyText` is a fair start for one. */
const PRINTERS: { readonly [Name in ToolName]: Printer<Success<Name>> } & { readonly fmt: typeof fmtText } = {
  guide: ({ text }) => text,
  concept: specText,
  pipe: specText,
  assemble: (result, view) =>
    paragraphs(
      result.bundle_path === undefined && result.toml?.trimEnd(),
      lines(splitFindings(result, view).findings, written(result.bundle_path), verdictText(result.validation, view)),
    ),
  validate: (result, view) => lines(written(...Object.values(result.graph_files ?? {})), verdictText(result, view)),
  inputs: inputsText,
  run: runText,
  test: testText,
  models: modelsText,
  fix: fixText,
  edit: changesText,
  graph: ({ drawing, graph, graph_files = {} }) =>
    paragraphs(drawing?.trimEnd(), graph && JSON.stringify(graph, null, 2), written(...Object.values(graph_files))),
  types: ({ code, output_path: path = "", changed }) =>
    code?.trimEnd() ?? (changed ? written(path) : `${shortPath(path)} is up to date`),
  methods: methodsText,
  package: packageText,
  fmt: fmtText,
};

/** Only for the commands whose failures have more to show than `failureText` makes of them. */
const FAILURE_PRINTERS: Readonly<Partial<Record<string, Printer<FailureResult>>>> = {
  test: failedTestText,
  fmt: ({ changed_files, total_files: _, ...failure }, view) =>
    lines(formattedFiles(changed_files, view.isCheck ? "not formatted" : "formatted"), failureText(failure, view)),
};

/** A failure goes to standard error, as its JSON does. */
export function printAsText(given: ToolResult, subject: Subject): void {
  const stream = given.success ? "stdout" : "stderr";
  const view = viewOf(given, subject, styleOf(stream));
  const result = allPrintable(given);
  const { command = "" } = subject;
  if (!result.success) return void printLine((FAILURE_PRINTERS[command] ?? failureText)(result, view), stream);
  // The dispatcher gives each tool's result the shape that its printer takes.
  const printer = (PRINTERS as unknown as Partial<Record<string, Printer<object>>>)[command] ?? anyText;
  printLine(printer(result, view), stream);
}
