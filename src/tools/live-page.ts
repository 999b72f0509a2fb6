import { dirname, join } from "node:path";
import type { CheckedMethod } from "../runtime/check-method.js";
import { Failure } from "../runtime/diagnostics/failure.js";
import type { Pipe } from "../runtime/library/model.js";
import { fileFailure } from "../runtime/workspace/failures.js";
import type { Workspace } from "../runtime/workspace/workspace.js";
import { flowchartPage, saveFlowchart } from "./flowchart.js";
import type { LiveOutcome } from "./run-live.js";

/**
 * Fails, before a run is paid for, if its page cannot be drawn or written, and leaves the last good run's page as it
 * is. Gives the function that saves the page once the run has an answer.
 */
export async function prepareLivePage(
  path: string,
  method: CheckedMethod,
  pipe: Pipe,
  workspace: Workspace,
): Promise<(outcome: LiveOutcome) => Promise<Record<string, string> | undefined>> {
  const content = await flowchartPage(method, pipe, { live: true, outputs: new Map() });
  if (workspace.kindOf(path) === "folder")
    throw fileFailure("ArgumentError", path, "is not a regular file", "Move it away, or leave out graph.");
  const probe = join(dirname(path), `.mthds-mcp-${crypto.randomUUID()}.html`);
  workspace.write([{ path: probe, content, replaces: false }]);
  workspace.write([{ path: probe, content: null, replaces: true }]);

  return async (outcome) => {
    if (!("answer" in outcome)) return undefined;
    try {
      const page = await flowchartPage(method, pipe, { live: true, outputs: outcome.trace.outputs });
      return saveFlowchart(path, page, workspace);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      outcome.notes.push(`The run succeeded, and its flowchart was not saved: ${error.message}`);
      return undefined;
    }
  };
}
