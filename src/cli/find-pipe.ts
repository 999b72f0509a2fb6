import { existsSync } from "node:fs";
import { relative } from "node:path";
import { argumentFailure, Failure } from "../runtime/diagnostics/failure.js";
import { Catalogue } from "../runtime/discovery/catalogue.js";
import { scanProject } from "../runtime/discovery/scan.js";
import { loadDeck } from "../runtime/models/load-deck.js";
import type { Command } from "./tool-command.js";

const MOST_NAMED = 10;

/** The paths of the methods that declare a pipe, in the libraries if there are any, else under the working directory. */
function methodsWithPipe(name: string, { args, context: { workspace } }: Command): string[] {
  const folders: string[] = Array.isArray(args.library_dirs) ? args.library_dirs : ["."];
  try {
    const scope = { workspace, deck: loadDeck(workspace) };
    const { pipes } = new Catalogue(folders.flatMap((folder) => scanProject(folder, scope, () => {})));
    const named = pipes.filter(({ item }) => item.code === name || item.ref === name);
    return [...new Set(named.map(({ found }) => relative(workspace.base, found.path) || "."))];
  } catch (error) {
    // The word may be a mistyped path, and the call then says so.
    if (error instanceof Failure) return [];
    throw error;
  }
}

/** The path of the one method that declares a pipe. */
export function methodWithPipe(name: string, command: Command): string | undefined {
  const paths = methodsWithPipe(name, command);
  if (paths.length <= 1) return paths[0];
  throw argumentFailure(
    `${paths.length} methods have a pipe '${name}'.`,
    `Choose one of ${paths.slice(0, MOST_NAMED).join(", ")}, and run 'mthds-mcp ${command.tool.name} PATH --pipe ${name}'.`,
  );
}

/** Whether a word that could be a pipe's code names a folder, and no pipe. */
export const isOnlyFolder = (word: string, command: Command): boolean =>
  existsSync(word) && methodsWithPipe(word, command).length === 0;
