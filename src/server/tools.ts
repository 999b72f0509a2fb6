import type { Server } from "@modelcontextprotocol/sdk/server/index.js";
import {
  ErrorCode,
  ListToolsRequestSchema,
  McpError,
  type ProgressToken,
  type ServerNotification,
} from "@modelcontextprotocol/sdk/types.js";
import { LISTED_TOOLS } from "../tools/listed.js";
import { WrittenResult } from "./answer.js";
import { showsApps, withApp } from "./app.js";
import { rootsOf } from "./roots.js";
import type { CallPool } from "./threads/pool.js";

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

export function serveTools(server: Server, pool: CallPool): void {
  const roots = rootsOf(server, pool.settings.roots);

  server.setRequestHandler(ListToolsRequestSchema, () => {
    // After the reply, and well before a model has thought of its first call.
    setImmediate(() => pool.prepare());
    return { tools: showsApps(server) ? withApp(LISTED_TOOLS) : LISTED_TOOLS };
  });

  // A registered handler never sees a call whose `arguments` is null or JSON text: the SDK refuses it first.
  server.fallbackRequestHandler = async ({ method, params }, { signal, sendNotification }) => {
    if (method !== "tools/call") throw new McpError(ErrorCode.MethodNotFound, `Method not found: ${method}`);
    // Only a call in a batch gets here unscreened.
    if (typeof params?.name !== "string")
      throw new McpError(ErrorCode.InvalidParams, "tools/call needs a tool's name.");
    const request = { name: params.name, args: params.arguments, roots: await roots(), hasApp: showsApps(server) };
    const progress = progressSender(params._meta?.progressToken, sendNotification);
    return new WrittenResult(await pool.call(request, signal, progress));
  };
}
