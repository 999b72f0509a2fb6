import { dirname, join, posix } from "node:path";
import { MANIFEST_NAME } from "../../schemas/manifest.js";
import { Failure } from "../diagnostics/failure.js";
import type { MethodTree } from "../documents/sources.js";
import { PackageCache } from "../packages/cache.js";
import { dependencyFinder } from "../packages/find-dependency.js";
import { kindAt } from "../workspace/disk.js";
import { notFound } from "../workspace/failures.js";
import { diskFolder, type Folder } from "../workspace/folder.js";
import { isBundleName } from "../workspace/membership.js";
import { loneTree, readTree } from "../workspace/tree.js";
import { type Found, found, type Reading, type Scope } from "./found.js";
import { type Skipped, type Stretch, stretchesUnder } from "./walk.js";

function hasMainPipe(folder: Folder, name: string): boolean {
  try {
    return /^[ \t]*main_pipe[ \t]*=/m.test(folder.read(name)?.text ?? "");
  } catch (error) {
    // It is then listed by itself, with the reason why it cannot be read.
    return error instanceof Failure;
  }
}

/** The nearest of `owners` above a file or folder. */
function ownerOf(name: string, owners: { has(folder: string): boolean }): string | undefined {
  for (let folder = posix.dirname(name); name !== "."; folder = posix.dirname(folder)) {
    if (owners.has(folder)) return folder;
    if (folder === ".") break;
  }
  return undefined;
}

/** A package is one method. Elsewhere each bundle with a main pipe is one, with the other bundles in and under its folder. */
function methodsIn({ root, names }: Stretch, scope: Scope): Found[] {
  const { workspace } = scope;
  const open = (folder: string): Folder => diskFolder(join(root, folder), workspace.resolve);
  const packages = new Set(names.filter((name) => posix.basename(name) === MANIFEST_NAME).map(posix.dirname));
  const loose = names.filter((name) => isBundleName(name) && ownerOf(name, packages) === undefined);
  const mains = new Set(loose.filter((name) => hasMainPipe(open("."), name)));
  const homes = new Map<string, string[]>();
  for (const name of mains) homes.set(posix.dirname(name), [...(homes.get(posix.dirname(name)) ?? []), name]);
  for (const name of loose) if (ownerOf(name, homes) === undefined) homes.set(posix.dirname(name), []);

  const treeOf = (folder: string, keeps: (name: string) => boolean): MethodTree => {
    const whole = readTree(open(folder), dependencyFinder(workspace));
    return { ...whole, bundles: whole.bundles.filter(({ name }) => keeps(posix.join(folder, name))) };
  };
  const isLoose = (name: string): boolean => ownerOf(name, packages) === undefined;
  const isAt = (home: string, name: string): boolean => isLoose(name) && ownerOf(name, homes) === home;
  const standingAlone = (main: string): Reading => ({
    path: join(root, main),
    read() {
      const bundle = workspace.readText(join(root, main));
      return { tree: loneTree(open(posix.dirname(main)), bundle, dependencyFinder(workspace)) };
    },
  });

  const looseMethod = (home: string, main: string | undefined, sharesHome: boolean): Found => {
    const path = join(root, main !== undefined && sharesHome ? main : home);
    const own = (): MethodTree => treeOf(home, (name) => isAt(home, name) && (name === main || !mains.has(name)));
    const withNeighbours = (folder: string): Reading => ({
      path,
      read() {
        const tree = own();
        const paths = new Set(tree.bundles.map((bundle) => bundle.path));
        const isNew = (name: string): boolean => !paths.has(join(root, name));
        const keeps = (name: string): boolean => (folder === home ? isLoose(name) : isAt(folder, name)) && isNew(name);
        return { tree, libraries: [treeOf(folder, keeps)] };
      },
    });
    const above = ownerOf(home, homes);
    const wider = [home, ...(above === undefined ? [] : [above])].map(withNeighbours);
    const alone = main === undefined ? undefined : standingAlone(main);
    return found({ usual: { path, read: () => ({ tree: own() }) }, wider, alone }, scope);
  };

  const packaged = [...packages].map((folder) => {
    const read = () => ({ tree: treeOf(folder, (name) => ownerOf(name, packages) === folder) });
    return found({ usual: { path: join(root, folder), read } }, scope);
  });
  const others = [...homes].flatMap(([home, own]) =>
    (own.length > 0 ? own : [undefined]).map((main) => looseMethod(home, main, own.length > 1)),
  );
  return [...packaged, ...others];
}

export function scanProject(given: string, scope: Scope, skip: (skipped: Skipped) => void): Found[] {
  const { workspace } = scope;
  const resolved = workspace.resolve(given);
  if (!kindAt(resolved)) throw notFound(given, workspace.base);
  const root = kindAt(resolved) === "folder" ? resolved : dirname(resolved);
  const methods = stretchesUnder(root, workspace, skip).flatMap((stretch) => methodsIn(stretch, scope));
  return methods.sort((a, b) => (a.path < b.path ? -1 : 1));
}

/** The latest cached version of each package. */
export function scanCache(scope: Scope): Found[] {
  const cache = new PackageCache(scope.workspace.home);
  return cache.addresses().flatMap((address) => {
    const folder = cache.open(address, cache.versionsOf(address).at(-1) ?? "");
    if (!folder) return [];
    const read = () => ({ tree: readTree(folder, dependencyFinder(scope.workspace)) });
    return [found({ usual: { path: folder.key, read } }, scope, true)];
  });
}
