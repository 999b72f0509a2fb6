import type { ToolResult } from "../tools/dispatch.js";
import type { Tool } from "../tools/tool.js";
import { exitCodeOf, printResult } from "./print.js";
import {
  type Arguments,
  type Command,
  flagsOf,
  onceOrWatching,
  readCommand,
  targetsOf,
  watchFlag,
} from "./tool-command.js";

type Outcome = readonly [Arguments, ToolResult];

/** One result for several methods, which fails as the worst of them does. */
function together(outcomes: readonly Outcome[], worst: ToolResult): ToolResult {
  const results = outcomes.map(([{ path }, result]) => ({ path, ...result }));
  if (worst.success) return { success: true, is_valid: true, results };
  const { error_type, error_domain, hint } = worst;
  return {
    success: false,
    error: true,
    error_type,
    error_domain,
    retryable: false,
    message: `${results.filter(({ success }) => !success).length} of ${results.length} methods failed`,
    hint,
    is_valid: exitCodeOf(worst) === 2 ? undefined : false,
    results,
  };
}

async function validateAll(command: Command, targets: readonly Arguments[]): Promise<number> {
  const outcomes: Outcome[] = [];
  for (const target of targets) {
    const result = await command.call(target);
    outcomes.push([target, result]);
    if (command.format === "text") await command.show(result, target);
  }
  const [, worst] = outcomes.reduce((one, other) => (exitCodeOf(other[1]) > exitCodeOf(one[1]) ? other : one));
  if (command.format === "json") printResult(outcomes.length === 1 ? worst : together(outcomes, worst));
  return exitCodeOf(worst);
}

export async function runValidate(tool: Tool, commandLine: readonly string[]): Promise<number> {
  const flags = { ...flagsOf(tool), ...watchFlag(tool) };
  const command = await readCommand(tool, "validate [PATH...]", commandLine, flags);
  if (!command) return 0;
  const targets = targetsOf(command);
  return onceOrWatching(command, targets, () => validateAll(command, targets));
}
