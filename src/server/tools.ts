import type { Server } from "@modelcontextprotocol/sdk/server/index.js";
import {
  type CallToolResult,
  ErrorCode,
  ListToolsRequestSchema,
  McpError,
  type ProgressToken,
  type ServerNotification,
} from "@modelcontextprotocol/sdk/types.js";
import { createContext, type Settings } from "../tools/context.js";
import { callTool, failureResult, type ToolResult } from "../tools/dispatch.js";
import { LISTED_TOOLS } from "../tools/listed.js";
import { boundHeapGrowth } from "./lifetime.js";
import { rootsOf } from "./roots.js";

/** Some hosts show the model only the text, others only the structure, so each carries the whole answer. */
function onBothChannels(result: ToolResult): CallToolResult {
  try {
    return {
      content: [{ type: "text", text: JSON.stringify(result) }],
      structuredContent: result,
      isError: !result.success,
    };
  } catch (error) {
    return onBothChannels(failureResult(error));
  }
}

function progressSender(progressToken: ProgressToken | undefined, send: (note: ServerNotification) => Promise<void>) {
  if (progressToken === undefined) return undefined;
  let progress = 0;
  return (message: string): void => {
    // A client that has gone must not fail the run.
    send({ method: "notifications/progress", params: { progressToken, progress: ++progress, message } }).catch(
      () => {},
    );
  };
}

export function serveTools(server: Server, settings: Settings): void {
  const roots = rootsOf(server, settings.roots);

  server.setRequestHandler(ListToolsRequestSchema, () => ({ tools: LISTED_TOOLS }));

  // A registered handler never sees a call whose `arguments` is null or JSON text: the SDK refuses it first.
  server.fallbackRequestHandler = async ({ method, params }, { signal, sendNotification }) => {
    if (method !== "tools/call") throw new McpError(ErrorCode.MethodNotFound, `Method not found: ${method}`);
    if (typeof params?.name !== "string")
      throw new McpError(ErrorCode.InvalidParams, "tools/call needs a tool's name.");
    boundHeapGrowth();
    const progress = progressSender(params._meta?.progressToken, sendNotification);
    const contextOf = async () => createContext({ ...settings, roots: await roots(), signal, progress });
    return onBothChannels(await callTool(params.name, params.arguments, contextOf));
  };
}
