import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { readManifest } from "../documents/read-manifest.js";
import type { MethodSources, MethodTree } from "../documents/sources.js";
import { manifestFileOf } from "../library/names/references.js";
import { once } from "../text/once.js";
import type { SourceFile } from "../text/source.js";
import { applySplices, offsetBefore } from "../text/splice.js";
import { type Edit, splicesFor } from "../toml/edit.js";
import { outlineOf } from "../toml/outline.js";

/** The file after the edits, as plain UTF-8. It remembers where its text came from. */
export function editedFile(file: SourceFile, edits: readonly Edit[]): SourceFile {
  const splices = splicesFor(outlineOf(file), edits);
  const [before, { originalOffset }] = [offsetBefore(splices), file];
  return {
    name: file.name,
    path: file.path,
    text: applySplices(file.text, splices),
    original: file.original ?? file,
    originalOffset: originalOffset ? (offset) => originalOffset(before(offset)) : before,
  };
}

/** The same method, with some of its files replaced. Its inputs file and its tests are replaced when they are asked for. */
export function editedSources(sources: MethodSources, replace: (file: SourceFile) => SourceFile): MethodSources {
  const editedTree = (tree: MethodTree): MethodTree => {
    const old = manifestFileOf(tree);
    const fresh = old && replace(old);
    const diagnostics: Diagnostic[] = tree.diagnostics.filter(({ place }) => fresh === old || place.file !== old);
    const manifest =
      fresh && fresh !== old ? readManifest(fresh, (diagnostic) => diagnostics.push(diagnostic)) : tree.manifest;
    return { ...tree, bundles: tree.bundles.map(replace), manifest, diagnostics };
  };
  return {
    ...sources,
    tree: editedTree(sources.tree),
    entry: sources.entry && replace(sources.entry),
    libraries: sources.libraries.map(editedTree),
    inputsFile: once(() => {
      const file = sources.inputsFile();
      return file && replace(file);
    }),
    testFiles: once(() => sources.testFiles?.().map(replace) ?? []),
  };
}
