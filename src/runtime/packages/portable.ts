import { fullNameOf, MANIFEST_NAME } from "../../schemas/manifest.js";
import { isTable, type TomlPath, type TomlValue } from "../../schemas/toml.js";
import { editedFile } from "../authoring/edited-sources.js";
import { parseToml } from "../documents/parse-toml.js";
import { hasDependenciesTable } from "../documents/read-manifest.js";
import type { MethodTree } from "../documents/sources.js";
import { unlistedMain } from "../library/loading.js";
import type { SourceFile } from "../text/source.js";
import type { Edit } from "../toml/edit.js";
import { keepFormatted } from "../toml/format/index.js";
import { withExport } from "./manifest-text.js";

/** A string of a bundle that names something of another package. */
export interface PackageReference {
  readonly path: TomlPath;
  /** The alias or the address before `->`. */
  readonly packageName: string;
}

/** Where a bundle names a pipe or a concept. `*` is any key or index. */
const REFERENCE_PATHS = [
  "concept.*.refines",
  "concept.*.structure.*.concept_ref",
  "concept.*.structure.*.item_concept_ref",
  "pipe.*.inputs.*",
  "pipe.*.inputs.*.concept",
  "pipe.*.output",
  "pipe.*.steps.*.pipe",
  "pipe.*.branches.*.pipe",
  "pipe.*.branch_pipe_code",
  "pipe.*.outcomes.*",
  "pipe.*.outcomes.*.pipe",
  "pipe.*.default_outcome",
  "pipe.*.default_outcome.pipe",
].map((path) => path.split("."));

function referencesAt(value: TomlValue | undefined, pattern: readonly string[], path: TomlPath): PackageReference[] {
  const wanted = pattern[path.length];
  if (wanted === undefined) {
    const arrow = typeof value === "string" ? value.indexOf("->") : -1;
    return arrow > 0 ? [{ path, packageName: String(value).slice(0, arrow) }] : [];
  }
  const members = Array.isArray(value) ? [...value.entries()] : isTable(value) ? Object.entries(value) : [];
  return members
    .filter(([key]) => wanted === "*" || key === wanted)
    .flatMap(([key, member]) => referencesAt(member, pattern, [...path, key]));
}

export function packageReferences(bundle: SourceFile): PackageReference[] {
  const data = bundle.text.includes("->") ? parseToml(bundle, () => {}) : undefined;
  return REFERENCE_PATHS.flatMap((pattern) => referencesAt(data, pattern, []));
}

function withoutAliases(bundle: SourceFile, tree: MethodTree): SourceFile {
  const edits = packageReferences(bundle).flatMap(({ path, packageName }): Edit[] => {
    const target = tree.manifest?.dependencies.has(packageName) ? tree.dependency(packageName)?.manifest : undefined;
    const span = { start: 0, end: packageName.length };
    return target ? [{ op: "rewrite", path, span, text: fullNameOf(target.identity) }] : [];
  });
  return edits.length > 0 ? editedFile(bundle, edits) : bundle;
}

/**
 * By name, the files of a tree that today's runtime would refuse, as it takes them. The manifest lists its main pipe
 * among its exports. With `inline`, it has no `[dependencies]`, and each alias is its package's full name.
 */
export function portableFiles(tree: MethodTree, inline = true): Map<string, { before: SourceFile; text: string }> {
  const changed = new Map<string, { before: SourceFile; text: string }>();
  const before = tree.manifest?.file;
  if (!before) return changed;
  let manifest = before;
  if (inline && hasDependenciesTable(tree.manifest)) {
    for (const bundle of tree.bundles) {
      const text = keepFormatted(bundle, withoutAliases(bundle, tree).text);
      if (text !== bundle.text) changed.set(bundle.name, { before: bundle, text });
    }
    manifest = editedFile(manifest, [{ op: "remove", path: ["dependencies"] }]);
  }
  const main = unlistedMain(tree);
  if (main) manifest = withExport(manifest, main.domain, main.code);
  return manifest === before ? changed : changed.set(MANIFEST_NAME, { before, text: manifest.text });
}
