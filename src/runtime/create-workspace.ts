import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { dependencyFinder } from "./packages/find-dependency.js";
import { isInside, kindAt, readBytesAt, readTextAt, realPath } from "./workspace/disk.js";
import { notFound, onDisk, outsideRoots, readOnlyFailure } from "./workspace/failures.js";
import { loadMethod } from "./workspace/load-method.js";
import type { Workspace, WorkspaceOptions } from "./workspace/workspace.js";
import { writeAll } from "./workspace/write.js";

export function createWorkspace(options: WorkspaceOptions): Workspace {
  const real = (path: string): string => onDisk(path, "read", () => realPath(path));
  const roots = options.roots?.map(real);
  const home = options.env.HOME || options.env.USERPROFILE || homedir();

  const resolvePath = (given: string): string => {
    const absolute = resolve(options.base, given.startsWith("~/") ? join(home, given.slice(2)) : given);
    const path = onDisk(given, "read", () => realPath(absolute));
    if (roots && !roots.some((root) => isInside(root, path))) throw outsideRoots(given, roots);
    return path;
  };
  const existing = (given: string): string => {
    const path = resolvePath(given);
    if (!kindAt(path)) throw notFound(given, options.base);
    return path;
  };

  const workspace: Workspace = {
    ...options,
    roots,
    home,
    resolve: resolvePath,
    kindOf: (path) => kindAt(resolvePath(path)),
    readText: (path) => readTextAt(existing(path)),
    readBytes: (path, most) => readBytesAt(existing(path), { most }),
    write(files) {
      if (options.readOnly && files.length > 0) throw readOnlyFailure();
      writeAll(
        files.map((file) => ({ ...file, path: resolvePath(file.path) })),
        options.checkCancelled,
      );
    },
    loadMethod: (request) => loadMethod(request, workspace, dependencyFinder(workspace)),
  };
  return workspace;
}
