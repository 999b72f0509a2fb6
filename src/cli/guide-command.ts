import type { Tool } from "../tools/tool.js";
import { listOf } from "./settings.js";
import { answer, flagsOf, readCommand } from "./tool-command.js";

export async function runGuide(tool: Tool, commandLine: readonly string[]): Promise<number> {
  const command = await readCommand(tool, "guide [TOPIC...]", commandLine, flagsOf(tool));
  return command ? answer(command, { topics: [...command.words, ...listOf(command.values.topics)] }) : 0;
}
