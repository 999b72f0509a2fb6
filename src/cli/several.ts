import type { ToolResult } from "../tools/dispatch.js";
import { exitCodeOf, printResult } from "./print.js";
import type { Arguments, Command } from "./tool-command.js";

export type Outcome = readonly [Arguments, ToolResult];

/** Calls the tool on each method in turn. Text is printed as it comes. */
export async function callEach(command: Command, targets: readonly Arguments[]): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const target of targets) {
    const result = await command.call(target);
    outcomes.push([target, result]);
    if (command.format === "text") await command.show(result, target);
  }
  return outcomes;
}

/** One result for several methods, which fails as the worst of them does. */
function together(outcomes: readonly Outcome[], worst: ToolResult, totals: object): ToolResult {
  const results = outcomes.map(([{ path }, result]) => ({ path, ...result }));
  if (worst.success) return { success: true, ...totals, results };
  const { error_type, error_domain, hint } = worst;
  return {
    success: false,
    error: true,
    error_type,
    error_domain,
    retryable: false,
    message: `${results.filter(({ success }) => !success).length} of ${results.length} methods failed`,
    hint,
    ...totals,
    results,
  };
}

/** Prints the JSON of them all, and returns the exit code of the worst. */
export function conclude(
  { format }: Command,
  outcomes: readonly Outcome[],
  totalsOf: (exitCode: number) => object,
): number {
  const [, worst] = outcomes.reduce((one, other) => (exitCodeOf(other[1]) > exitCodeOf(one[1]) ? other : one));
  const exitCode = exitCodeOf(worst);
  if (format === "json") printResult(outcomes.length === 1 ? worst : together(outcomes, worst, totalsOf(exitCode)));
  return exitCode;
}
