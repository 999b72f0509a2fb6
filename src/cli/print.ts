import { writeSync } from "node:fs";
import { pause } from "../runtime/workspace/pause.js";
import type { ToolResult } from "../tools/dispatch.js";
import { isTerminal } from "./format.js";

/** Failures that are an answer: what was asked about is at fault. */
const ANSWERS = [
  "PipeInputError",
  "PipelineExecutionError",
  "TestFailedError",
  "TestFileError",
  "FormatError",
  "TypesOutOfDateError",
];

/** 0 on success, 1 on an invalid method or a failed run or check, 2 where there is no answer. */
export function exitCodeOf(result: ToolResult): number {
  if (result.success) return 0;
  return result.is_valid === false || ANSWERS.includes(result.error_type) ? 1 : 2;
}

/** Node's streams take a tenth of a command's time to load, and throw when the reader has gone, as `head` does. */
export function printLine(text: string, stream: "stdout" | "stderr"): void {
  // Only the stream speaks a Windows console's encoding.
  if (process.platform === "win32") {
    process[stream].write(`${text}\n`);
    return;
  }
  const bytes = Buffer.from(`${text}\n`);
  for (let at = 0; at < bytes.length; ) {
    try {
      at += writeSync(stream === "stdout" ? 1 : 2, bytes, at);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EPIPE") return;
      if (code !== "EAGAIN") throw error;
      pause(1);
    }
  }
}

export function printText(text: string): number {
  printLine(text, "stdout");
  return 0;
}

const escaped = (mark: string): string => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`;

export function printJson(value: unknown, stream: "stdout" | "stderr"): void {
  const json = JSON.stringify(value, null, 2);
  // JSON escapes only the first 32 control codes, and a terminal obeys others too.
  const others = /[\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;
  printLine(isTerminal(stream === "stdout" ? 1 : 2) ? json.replace(others, escaped) : json, stream);
}

/** A failure goes to standard error, as with mthds-agent. Returns the exit code. */
export function printResult(result: ToolResult): number {
  printJson(result, result.success ? "stdout" : "stderr");
  return exitCodeOf(result);
}
