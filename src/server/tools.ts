import type { Server } from "@modelcontextprotocol/sdk/server/index.js";
import {
  ErrorCode,
  ListToolsRequestSchema,
  McpError,
  type ProgressToken,
  type Request,
  type ServerNotification,
} from "@modelcontextprotocol/sdk/types.js";
import { LISTED_TOOLS } from "../tools/listed.js";
import { showsApps, withApp } from "./app.js";
import { rootsOf } from "./roots.js";
import type { CallPool, StartedCall } from "./threads/pool.js";

type Notify = (note: ServerNotification) => Promise<void>;

/** Starts a `tools/call` whose parameters have been screened. */
export type StartCall = (params: Request["params"], notify: Notify) => StartedCall;

function progressSender(progressToken: ProgressToken | undefined, notify: Notify) {
  if (progressToken === undefined) return undefined;
  let progress = 0;
  return (message: string): void => {
    // A client that has gone must not fail the run.
    notify({ method: "notifications/progress", params: { progressToken, progress: ++progress, message } }).catch(
      () => {},
    );
  };
}

export function serveTools(server: Server, pool: CallPool): StartCall {
  const roots = rootsOf(server, pool.settings.roots);
  const startCall: StartCall = (params = {}, notify) =>
    pool.start(
      roots().then((found) => ({
        name: String(params.name),
        args: params.arguments,
        roots: found,
        hasApp: showsApps(server),
      })),
      progressSender(params._meta?.progressToken, notify),
    );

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
    signal.throwIfAborted();
    const { answer, cancel } = startCall(params, sendNotification);
    signal.addEventListener("abort", cancel);
    return JSON.parse(await answer);
  };
  return startCall;
}
