import { stopOnSignals } from "./lifetime.js";
import { createServer } from "./server.js";
import { StdioTransport } from "./stdio-transport.js";
import type { ServerSettings } from "./threads/messages.js";
import { CallPool } from "./threads/pool.js";

/** Lets calls that were piped in, and wait on something outside, answer before they are cancelled. */
const GRACE_MS = 1000;

export async function serveStdio(settings: ServerSettings): Promise<void> {
  const pool = new CallPool(settings);
  const { server, startCall } = createServer(pool);
  const stop = stopOnSignals(() => server.close());
  const finish = (): void => void pool.atRest().then(() => setTimeout(stop, GRACE_MS).unref());
  // Within two turns, the last line's call has reached the pool.
  process.stdin.once("end", () => setImmediate(() => setImmediate(finish)));
  for (const stream of [process.stdin, process.stdout]) stream.on("error", stop);
  await server.connect(new StdioTransport(startCall));
}
