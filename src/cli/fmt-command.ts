import { relative } from "node:path";
import { countOf } from "../runtime/text/wording.js";
import type { Item } from "../schemas/results.js";
import { dispatch, type ToolResult } from "../tools/dispatch.js";
import { fmtTool } from "../tools/fmt.js";
import { printLine, printResult } from "./print.js";
import { readStdin } from "./stdin.js";
import { checkFormat, readCommand } from "./tool-command.js";

interface Outcome {
  readonly changed_files?: readonly string[];
  readonly total_files?: number;
  readonly validation_errors?: readonly Item[];
}

/** A file's name must not drive the terminal. */
const printable = (line: string): string => line.replace(/\p{Cc}/gu, " ");

function asText(result: ToolResult, check: boolean): string {
  const { changed_files: changed = [], total_files: total = 0, validation_errors: faults = [] } = result as Outcome;
  const lines = [
    ...changed.map((file) => `${relative("", file)}: ${check ? "not formatted" : "formatted"}`),
    ...faults.flatMap(({ location: { file, line, column }, message, hint }) => [
      `${relative("", file)}:${line}:${column}: error: ${message}`,
      `  hint: ${hint}`,
    ]),
    result.success ? `${changed.length} of ${countOf(total, "file")} changed.` : `${result.message} ${result.hint}`,
  ];
  return lines.map(printable).join("\n");
}

export async function runFmt(commandLine: readonly string[]): Promise<number> {
  const command = readCommand(fmtTool, "fmt [PATH...|-]", commandLine, {
    check: { takes: "switch", description: fmtTool.input.check.description ?? "" },
    format: { takes: "value", description: "text, or json for programs" },
  });
  if (!command) return 0;
  checkFormat(command, "text", "json");
  const { args, words, values, context } = command;
  const isPiped = words.length === 1 && words[0] === "-";
  // An empty argument counts as none, and formats as a line break does.
  const source = isPiped ? { content: (await readStdin()) || "\n" } : { paths: words.length > 0 ? words : ["."] };
  const result = await dispatch(fmtTool, { ...args, ...source }, context);
  if (values.format === "json") printResult(result);
  else if (result.success && isPiped && !args.check) printLine(String(result.content).slice(0, -1), "stdout");
  else printLine(asText(result, args.check === true), result.success ? "stdout" : "stderr");
  return result.success ? 0 : result.error_type === "FormatError" ? 1 : 2;
}
