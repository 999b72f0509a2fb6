import type { Tool } from "../tools/tool.js";
import { callEach, conclude } from "./several.js";
import { targetsOf } from "./targets.js";
import { flagsOf, onceOrWatching, readCommand, WATCH_FLAG } from "./tool-command.js";

const verdictOf = (exitCode: number): object => ({ is_valid: exitCode === 2 ? undefined : exitCode === 0 });

export async function runValidate(tool: Tool, commandLine: readonly string[]): Promise<number> {
  const command = await readCommand(tool, "validate [PATH...]", commandLine, { ...flagsOf(tool), ...WATCH_FLAG });
  if (!command) return 0;
  const targets = await targetsOf(command);
  return onceOrWatching(command, targets, async () => conclude(command, await callEach(command, targets), verdictOf));
}
