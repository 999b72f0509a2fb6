import { statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { RootsListChangedNotificationSchema } from "@modelcontextprotocol/sdk/types.js";

/** How long a call waits for the client's roots. It halves at each silence, so a mute client does not slow every call. */
const PATIENCE_MS = { first: 3000, least: 100 };

function folderOf(uri: string): string[] {
  try {
    const path = fileURLToPath(uri);
    return statSync(path).isDirectory() ? [path] : [];
  } catch {
    // A host may list remote or deleted folders beside good ones.
    return [];
  }
}

/** Undefined if the client fails to say. */
function askClient(server: Server): Promise<string[] | undefined> {
  return server.listRoots().then(
    ({ roots }) => roots.flatMap(({ uri }) => folderOf(uri)),
    () => undefined,
  );
}

/** One list of the client's, until it says that the list has changed. Only an answer is kept, however late it comes. */
class ClientRoots {
  private known: string[] | undefined;
  private asking: Promise<void> | undefined;
  private patience = PATIENCE_MS.first;
  private stopWaiting = (): void => {};

  constructor(private readonly server: Server) {}

  async get(): Promise<string[]> {
    if (!this.known) {
      this.asking ??= this.ask();
      await this.asking;
    }
    return this.known ?? [];
  }

  private async ask(): Promise<void> {
    const timer = setTimeout(() => {
      this.patience = Math.max(this.patience / 2, PATIENCE_MS.least);
      this.stopWaiting();
    }, this.patience);
    await new Promise<void>((resolve) => {
      this.stopWaiting = resolve;
      void askClient(this.server).then((roots) => {
        this.known ??= roots;
        // The answer to an earlier question serves the calls that wait on a later one.
        if (roots) this.stopWaiting();
        resolve();
      });
    });
    clearTimeout(timer);
    this.asking = undefined;
  }
}

/** The operator's roots, else the client's, asked for on the first call and after a change, else the working directory. */
export function rootsOf(server: Server, given: readonly string[] | undefined): () => Promise<readonly string[]> {
  let offered = new ClientRoots(server);
  server.setNotificationHandler(RootsListChangedNotificationSchema, () => {
    offered = new ClientRoots(server);
  });
  return async () => {
    if (given) return given;
    const roots = server.getClientCapabilities()?.roots ? await offered.get() : [];
    return roots.length > 0 ? roots : [process.cwd()];
  };
}
