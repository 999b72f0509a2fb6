import { basename, delimiter, dirname, join, relative, sep } from "node:path";
import { MANIFEST_NAME } from "../../schemas/manifest.js";
import { argumentFailure } from "../diagnostics/failure.js";
import type { MethodSources, MethodTree } from "../documents/sources.js";
import type { SourceFile } from "../text/source.js";
import { filesBeside } from "./beside.js";
import { isInside, kindAt, readTextAt, realPath } from "./disk.js";
import { fileFailure, notFound } from "./failures.js";
import { diskFolder, type Folder, inlineFolder } from "./folder.js";
import { isBundleName } from "./membership.js";
import { siblingsOf } from "./siblings.js";
import { type DependencyFinder, loneTree, readTree } from "./tree.js";
import type { MethodRequest, Workspace } from "./workspace.js";

type Target = Omit<MethodSources, "libraries">;

/** The nearest folder at or above `start` with a manifest. The search ends at a repository's top and at the roots. */
export function packageRoot(start: string, { roots }: Workspace): string | undefined {
  for (let folder = start; !roots || roots.some((root) => isInside(root, folder)); folder = dirname(folder)) {
    if (kindAt(join(folder, MANIFEST_NAME)) === "file") return folder;
    if (kindAt(join(folder, ".git")) || dirname(folder) === folder) break;
  }
  return undefined;
}

function fromDisk(
  given: string,
  workspace: Workspace,
  find: DependencyFinder,
  libraries: readonly MethodTree[],
): Target {
  const path = workspace.resolve(given);
  const kind = kindAt(path);
  if (!kind) throw notFound(given, workspace.base);
  const isBundle = kind === "file" && basename(path) !== MANIFEST_NAME;
  const home = diskFolder(kind === "folder" ? path : dirname(path), workspace.resolve);
  const root = packageRoot(home.key, workspace);
  const beside = { home: home.root, ...filesBeside(home) };
  if (!isBundle)
    return { tree: readTree(root ? diskFolder(root, workspace.resolve) : home, find), entry: undefined, ...beside };

  const file = readTextAt(path);
  if (!isBundleName(path))
    throw fileFailure("ArgumentError", given, "is not a bundle", "Name a .mthds file or a method's folder.");
  const tree = root
    ? readTree(diskFolder(root, workspace.resolve), find)
    : libraries.find(({ bundles }) => bundles.some((bundle) => bundle.path === path));
  if (!tree)
    return { tree: loneTree(home, file, find), entry: file, siblings: siblingsOf(file, home, libraries), ...beside };
  const entry = tree.bundles.find((bundle) => bundle.path === path);
  if (entry) return { tree, entry, ...beside };
  const name = relative(root ?? "", path).replaceAll(sep, "/");
  throw fileFailure(
    "ArgumentError",
    name,
    "is left out of its package",
    "A dot in front of a name, .gitignore or the manifest's exclude keeps it out.",
  );
}

function fromText(files: ReadonlyMap<string, string>, find: DependencyFinder): Target {
  const folder = inlineFolder(files);
  return { tree: readTree(folder, find), entry: undefined, ...filesBeside(folder) };
}

function libraryFolders(given: readonly string[] | undefined, workspace: Workspace): Folder[] {
  if (given?.length) {
    return given.map((path) => {
      const root = workspace.resolve(path);
      if (kindAt(root) === "folder") return diskFolder(root, workspace.resolve);
      throw kindAt(root)
        ? fileFailure("ArgumentError", path, "is not a folder", "library_dirs takes folders.")
        : notFound(path, workspace.base);
    });
  }
  const paths = workspace.env.PIPELEXPATH?.split(delimiter).filter((path) => kindAt(path) === "folder") ?? [];
  return paths.map((path) => diskFolder(realPath(path), workspace.resolve));
}

export function loadMethod(request: MethodRequest, workspace: Workspace, find: DependencyFinder): MethodSources {
  const { path, content, files } = request;
  if ([path, content, files].filter((given) => given !== undefined).length !== 1) {
    throw argumentFailure(
      "Give exactly one of path, content and files.",
      "path is a bundle or a folder, content is one bundle's text, and files maps relative names to text.",
    );
  }
  const libraries = libraryFolders(request.library_dirs, workspace).map((folder) => readTree(folder, find));
  const inline = files ? Object.entries(files) : [["bundle.mthds", content ?? ""] as const];
  const target = path === undefined ? fromText(new Map(inline), find) : fromDisk(path, workspace, find, libraries);
  if (target.tree.bundles.length === 0 && target.tree.diagnostics.length === 0) {
    throw fileFailure(
      "FileNotFoundError",
      path ?? "files",
      "holds no .mthds bundle",
      "Name a bundle, or a folder that holds one.",
    );
  }

  const loaded = new Set(target.tree.bundles.map((bundle) => bundle.path));
  const isNew = (bundle: SourceFile): boolean => loaded.size < loaded.add(bundle.path).size;

  return {
    ...target,
    libraries: libraries
      .map((tree) => ({ ...tree, bundles: tree.bundles.filter(isNew) }))
      .filter(({ bundles }) => bundles.length > 0),
  };
}
