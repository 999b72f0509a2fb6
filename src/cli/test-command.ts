import { argumentFailure } from "../runtime/diagnostics/failure.js";
import type { Tool } from "../tools/tool.js";
import type { Flags } from "./flags.js";
import { textOf } from "./settings.js";
import { callEach, conclude, type Outcome } from "./several.js";
import { targetsOf } from "./targets.js";
import { type Arguments, type Command, flagsOf, onceOrWatching, readCommand, WATCH_FLAG } from "./tool-command.js";

const JUNIT_FLAG: Flags = { junit: { takes: "value", description: "Also write JUnit XML to this .xml file" } };

const sumOf = (outcomes: readonly Outcome[], key: "passed" | "failed"): number =>
  outcomes.reduce((sum, [, result]) => sum + Number(result[key] ?? 0), 0);

async function testAll(command: Command, targets: readonly Arguments[], report: string | undefined): Promise<number> {
  const { workspace } = command.context;
  const outcomes = await callEach(command, targets);
  if (report !== undefined) {
    const { junitXml } = await import("./junit.js");
    workspace.write([{ path: report, content: junitXml(outcomes, workspace), replaces: true }]);
  }
  return conclude(command, outcomes, () => ({ passed: sumOf(outcomes, "passed"), failed: sumOf(outcomes, "failed") }));
}

export async function runTest(tool: Tool, commandLine: readonly string[]): Promise<number> {
  const flags = { ...flagsOf(tool), ...JUNIT_FLAG, ...WATCH_FLAG };
  const command = await readCommand(tool, "test [PATH...]", commandLine, flags);
  if (!command) return 0;
  const report = textOf(command.values.junit);
  // The report replaces its file, and `--junit *.mthds` would name a bundle.
  if (report !== undefined && !/\.xml$/i.test(report))
    throw argumentFailure(`--junit is given '${report}', which is no .xml file.`, "Give it one, as report.xml.");
  const targets = await targetsOf(command);
  return onceOrWatching(command, targets, () => testAll(command, targets, report));
}
