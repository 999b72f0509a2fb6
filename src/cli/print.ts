import { failureResult, type ToolResult } from "../tools/dispatch.js";

/** 0 on success, 1 on an invalid method or a failed run, 2 where there is no answer. */
export function exitCodeOf(result: ToolResult): number {
  if (result.success) return 0;
  return result.is_valid === false ||
    result.error_type === "PipeInputError" ||
    result.error_type === "PipelineExecutionError"
    ? 1
    : 2;
}

export function printText(text: string): number {
  process.stdout.write(`${text}\n`);
  return 0;
}

/** A failure goes to standard error, as with mthds-agent. Returns the exit code. */
export function printResult(result: ToolResult): number {
  (result.success ? process.stdout : process.stderr).write(`${JSON.stringify(result, null, 2)}\n`);
  return exitCodeOf(result);
}

export const printFailure = (error: unknown): number => printResult(failureResult(error));
