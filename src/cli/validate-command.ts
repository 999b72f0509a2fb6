import { relative, resolve } from "node:path";
import type { Item, VerdictResult } from "../schemas/results.js";
import { dispatch, type ToolResult } from "../tools/dispatch.js";
import type { Tool, ToolContext } from "../tools/tool.js";
import { exitCodeOf, printLine, printResult } from "./print.js";
import { type Arguments, checkFormat, flagsOf, readCommand, targetsOf } from "./tool-command.js";

const LONGEST_LINE = 200;

/** The author's text must not drive the terminal. */
const printable = (text: string): string => text.replace(/\p{Cc}/gu, " ");

/** `file:line:column: severity: message`, as editors read it, with the line and the hint below. */
export function asText(result: ToolResult, { path }: Arguments, { workspace }: ToolContext): string {
  const verdict = result as Partial<VerdictResult>;
  const label = typeof path === "string" ? path : "bundle";
  if (verdict.is_valid === undefined)
    return `${label}: error: ${printable(String(result.message))}\n  hint: ${printable(String(result.hint))}`;
  const root = typeof path === "string" ? workspace.loadMethod({ path }).tree.root : undefined;
  const lineOf = (file: string, line: number): string | undefined => {
    try {
      return root === undefined ? undefined : workspace.readText(file).text.split("\n")[line - 1];
    } catch {
      // A fault can be about a link or a device, which has no line to show.
      return undefined;
    }
  };
  const describe = (severity: string, { location: { file, line, column }, code, message, hint }: Item): string => {
    const full = resolve(root ?? "", file);
    const from = column > LONGEST_LINE ? column - LONGEST_LINE / 2 : 0;
    const source = lineOf(full, line)?.slice(from, from + LONGEST_LINE);
    const quote =
      source === undefined ? [] : [`  ${printable(source).trimEnd()}`, `  ${" ".repeat(column - 1 - from)}^`];
    return [
      printable(
        `${root === undefined ? file : relative("", full)}:${line}:${column}: ${severity}: ${message} [${code}]`,
      ),
      ...quote,
      `  hint: ${printable(hint)}`,
    ].join("\n");
  };
  const summary = verdict.is_valid
    ? `${label}: valid${verdict.is_runnable ? "" : ", with signatures still to write"}`
    : `${label}: ${result.message}. ${result.hint}`;
  return [
    ...(verdict.validation_errors ?? []).map((item) => describe("error", item)),
    ...(verdict.warnings ?? []).map((item) => describe("warning", item)),
    summary,
  ].join("\n");
}

export async function runValidate(tool: Tool, commandLine: readonly string[]): Promise<number> {
  const command = readCommand(tool, "validate [PATH...]", commandLine, {
    ...flagsOf(tool),
    format: { takes: "value", description: "json, or text for people and editors" },
  });
  if (!command) return 0;
  checkFormat(command, "json", "text");
  const { context, values } = command;
  const outcomes: [Arguments, ToolResult][] = [];
  for (const target of targetsOf(command)) outcomes.push([target, await dispatch(tool, target, context)]);
  const exitCode = Math.max(...outcomes.map(([, result]) => exitCodeOf(result)));
  const [[, worst] = []] = outcomes.filter(([, result]) => exitCodeOf(result) === exitCode);
  if (values.format === "text") {
    for (const [target, result] of outcomes)
      printLine(asText(result, target, context), result.success ? "stdout" : "stderr");
  } else if (worst && outcomes.length === 1) printResult(worst);
  else if (worst) {
    const results = outcomes.map(([{ path }, result]) => ({ path, ...result }));
    const failed = results.filter(({ success }) => !success).length;
    const isValid = exitCode === 2 ? undefined : exitCode === 0;
    if (worst.success) printResult({ success: true, is_valid: isValid, results });
    else {
      const { error_type, error_domain, hint } = worst;
      printResult({
        success: false,
        error: true,
        error_type,
        error_domain,
        retryable: false,
        message: `${failed} of ${results.length} methods failed`,
        hint,
        is_valid: isValid,
        results,
      });
    }
  }
  return exitCode;
}
