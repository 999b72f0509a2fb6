import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import { LIMITS } from "../runtime/limits.js";
import type { Settings } from "../tools/context.js";
import { stopOnSignals } from "./lifetime.js";
import { wholeLines } from "./lines.js";
import { createServer } from "./server.js";

/** Lets calls that were piped in answer before they are cancelled. */
const GRACE_MS = 1000;

function refuseLongMessage(): void {
  const error = { code: -32600, message: `The request passes the limit of ${LIMITS.messageBytes / 2 ** 20} MiB.` };
  process.stdout.write(`${JSON.stringify({ jsonrpc: "2.0", id: null, error })}\n`);
}

export async function serveStdio(settings: Settings): Promise<void> {
  const server = createServer(settings);
  const stop = stopOnSignals(() => {
    process.stdin.destroy();
    return server.close();
  });
  process.stdin.once("end", () => setTimeout(stop, GRACE_MS).unref());
  for (const stream of [process.stdin, process.stdout]) stream.on("error", stop);
  // Each reply that waits for the client adds a listener.
  process.stdout.setMaxListeners(0);
  const lines = process.stdin.pipe(wholeLines(LIMITS.messageBytes, refuseLongMessage));
  await server.connect(new StdioServerTransport(lines, undefined, { maxBufferSize: LIMITS.messageBytes }));
}
