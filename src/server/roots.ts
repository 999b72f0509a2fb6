import { statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { RootsListChangedNotificationSchema } from "@modelcontextprotocol/sdk/types.js";

const ROOTS_TIMEOUT_MS = 3000;

function folderOf(uri: string): string[] {
  try {
    const path = fileURLToPath(uri);
    return statSync(path).isDirectory() ? [path] : [];
  } catch {
    // A host may list remote or deleted folders beside good ones.
    return [];
  }
}

async function askClient(server: Server): Promise<string[]> {
  if (!server.getClientCapabilities()?.roots) return [];
  try {
    const { roots } = await server.listRoots(undefined, { timeout: ROOTS_TIMEOUT_MS });
    return roots.flatMap(({ uri }) => folderOf(uri));
  } catch {
    return [];
  }
}

/** The operator's roots, else the client's, asked for on the first call and after a change, else the working directory. */
export function rootsOf(server: Server, given: readonly string[] | undefined): () => Promise<readonly string[]> {
  let asked: Promise<string[]> | undefined;
  server.setNotificationHandler(RootsListChangedNotificationSchema, () => {
    asked = undefined;
  });
  return async () => {
    if (given) return given;
    asked ??= askClient(server);
    const roots = await asked;
    return roots.length > 0 ? roots : [process.cwd()];
  };
}
