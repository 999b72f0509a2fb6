import { join } from "node:path";
import { Failure } from "../diagnostics/failure.js";
import { diskFolder, type Folder } from "../workspace/folder.js";
import { listMembers } from "../workspace/membership.js";
import type { Workspace } from "../workspace/workspace.js";

export interface Skipped {
  readonly path: string;
  readonly reason: string;
}

/** The files of a folder, up to the repositories nested in it. */
export interface Stretch {
  readonly root: string;
  readonly names: readonly string[];
}

/** A folder and each repository under it. What cannot be read is told to `skip`, and hides nothing else. */
export function stretchesUnder(root: string, workspace: Workspace, skip: (skipped: Skipped) => void): Stretch[] {
  const orSkip = <Value>(name: string, read: () => Value): Value | undefined => {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof Failure) || name === "") throw error;
      skip({ path: join(root, name), reason: error.message });
      return undefined;
    }
  };
  const top = diskFolder(root, workspace.resolve);
  const repositories: string[] = [];
  const tolerant: Pick<Folder, "list" | "read"> = {
    read: (name) => orSkip(name, () => top.read(name)),
    list(name) {
      const entries = orSkip(name, () => top.list(name)) ?? new Map();
      if (name !== "" && entries.has(".git")) repositories.push(name);
      return entries;
    },
  };
  const names = listMembers(tolerant, { nestedPackages: true }, () => {});
  const nested = repositories.flatMap(
    (name) => orSkip(name, () => stretchesUnder(join(root, name), workspace, skip)) ?? [],
  );
  return [{ root, names }, ...nested];
}
