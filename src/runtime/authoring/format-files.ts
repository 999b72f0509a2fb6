import { join } from "node:path";
import { MANIFEST_NAME } from "../../schemas/manifest.js";
import type { Report } from "../diagnostics/diagnostic.js";
import { parseToml } from "../documents/parse-toml.js";
import type { SourceFile } from "../text/source.js";
import { formatToml } from "../toml/format/index.js";
import { fileFailure, notFound } from "../workspace/failures.js";
import { diskFolder } from "../workspace/folder.js";
import { isBundleName, listMembers } from "../workspace/membership.js";
import type { Workspace } from "../workspace/workspace.js";

/** Other TOML in a folder, such as `pyproject.toml`, is not ours to touch unasked. */
const isOfAMethod = (name: string): boolean =>
  isBundleName(name) || name.split("/").at(-1) === MANIFEST_NAME || name.endsWith(".test.toml");

function filesAt(given: string, workspace: Workspace): string[] {
  const [path, kind] = [workspace.resolve(given), workspace.kindOf(given)];
  if (!kind) throw notFound(given, workspace.base);
  if (kind === "file") {
    if (isBundleName(path) || path.endsWith(".toml")) return [path];
    throw fileFailure(
      "ArgumentError",
      given,
      "is neither a bundle nor TOML",
      "Name a .mthds or .toml file, or a folder.",
    );
  }
  const names = listMembers(diskFolder(path, workspace.resolve), { nestedPackages: true }, () => {}).filter(
    isOfAMethod,
  );
  if (names.length > 0) return names.map((name) => join(path, name));
  throw fileFailure("FileNotFoundError", given, "holds no .mthds bundle", "Name a bundle, or a folder that holds one.");
}

/** The absolute paths of the files named, and of the methods' files under the folders named. */
export const filesToFormat = (paths: readonly string[], workspace: Workspace): string[] => [
  ...new Set(paths.flatMap((path) => filesAt(path, workspace))),
];

/** The file's text, formatted. Undefined once it is reported that the file is not TOML in plain UTF-8. */
export function formattedText(file: SourceFile, report: Report): string | undefined {
  return parseToml(file, report) && !file.encoding ? formatToml(file) : undefined;
}
