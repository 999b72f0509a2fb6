import { argumentFailure, Failure } from "../runtime/diagnostics/failure.js";
import type { FailureResult } from "../schemas/results.js";
import { clip, didYouMean, readArguments } from "./arguments.js";
import { briefResult } from "./brief.js";
import { isToolName, loadTool, TOOL_NAMES } from "./table.js";
import type { Tool, ToolContext } from "./tool.js";

export type ToolResult = ({ success: true } & Record<string, unknown>) | FailureResult;

type Arguments = Parameters<Tool["handler"]>[0];

const STACK_LINES = 6;
const MOST_TRIES = 50;

function internalFailure(error: unknown): Failure {
  const stack = error instanceof Error ? error.stack?.split("\n", STACK_LINES).map(clip) : undefined;
  return new Failure({
    errorType: "InternalError",
    domain: "runtime",
    message: `mthds-mcp failed unexpectedly: ${error instanceof Error ? error.message : String(error)}`,
    hint: "This is a bug in mthds-mcp, and no verdict on the method. Report it with the arguments of this call.",
    details: { code: "runtime.unexpected", stack },
  });
}

/** The result for anything thrown. */
export function failureResult(error: unknown): FailureResult {
  const { fields } = error instanceof Failure ? error : internalFailure(error);
  return {
    success: false,
    error: true,
    error_type: fields.errorType,
    error_domain: fields.domain,
    retryable: fields.retryable ?? false,
    message: fields.message,
    hint: fields.hint,
    ...fields.details,
  };
}

async function outcomeOf(tool: Tool, args: Arguments, context: ToolContext): Promise<ToolResult> {
  for (let tries = 1; ; tries++) {
    try {
      return { success: true, ...(await tool.handler(args, context)) };
    } catch (error) {
      const failure = failureResult(error);
      // The call wrote nothing, so it can start over from the file as it is now.
      if (failure.error_type !== "FileChangedError" || tries === MOST_TRIES) return failure;
    }
  }
}

/** Runs one call of one tool. It never throws: every outcome is a result. */
export async function dispatch(tool: Tool, given: unknown, context: ToolContext): Promise<ToolResult> {
  try {
    const args = readArguments(tool, given);
    const result = await outcomeOf(tool, args, context);
    const isBrief = "brief" in tool.input && (args.brief ?? context.brief);
    return isBrief ? briefResult(result, args) : result;
  } catch (error) {
    return failureResult(error);
  }
}

/** The same, for a tool of the table. `contextOf` may fail, as when a root does not exist. */
export async function callTool(
  name: string,
  args: unknown,
  contextOf: () => ToolContext | Promise<ToolContext>,
): Promise<ToolResult> {
  try {
    if (!isToolName(name)) {
      const hint = `${didYouMean(name, TOOL_NAMES)}The tools are: ${TOOL_NAMES.join(", ")}.`;
      throw argumentFailure(`There is no tool '${clip(name)}'.`, hint);
    }
    return await dispatch(await loadTool(name), args, await contextOf());
  } catch (error) {
    return failureResult(error);
  }
}
