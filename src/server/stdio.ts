import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import { LIMITS } from "../runtime/limits.js";
import type { Settings } from "../tools/context.js";
import { stopOnSignals } from "./lifetime.js";
import { createServer } from "./server.js";

/** Lets calls that were piped in answer before they are cancelled. */
const GRACE_MS = 1000;

export async function serveStdio(settings: Settings): Promise<void> {
  const server = createServer(settings);
  const stop = stopOnSignals(() => server.close());
  process.stdin.once("end", () => setTimeout(stop, GRACE_MS).unref());
  process.stdout.on("error", stop);
  await server.connect(new StdioServerTransport(undefined, undefined, { maxBufferSize: LIMITS.messageBytes }));
}
