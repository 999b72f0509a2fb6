import type { ToolResult } from "../tools/dispatch.js";
import type { Flags } from "./flags.js";
import type { Format } from "./format.js";
import type { HelpTopic } from "./help.js";
import { exitCodeOf, printResult, printText } from "./print.js";
import type { Subject } from "./text/view.js";

/** Prints a result and returns its exit code. JSON never pays for the code that prints text. */
export async function show(result: ToolResult, format: Format, subject: Subject = {}): Promise<number> {
  if (format === "json") return printResult(result);
  (await import("./text/printers.js")).printAsText(result, subject);
  return exitCodeOf(result);
}

export const printHelp = async (topic: HelpTopic, usage: string, flags: Flags): Promise<number> =>
  printText((await import("./help.js")).commandHelp(topic, usage, flags));
