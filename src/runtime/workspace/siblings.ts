import { Failure } from "../diagnostics/failure.js";
import type { MethodTree } from "../documents/sources.js";
import { LIMITS } from "../limits.js";
import type { SourceFile } from "../text/source.js";
import type { Folder } from "./folder.js";
import { isBundleName, listMembers } from "./membership.js";

/** What is not the method's own may be too large or unreadable, and must not fail the call. */
function orNothing<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

/** The bundles that would be read with a lone one if its folder were named. They are read once, on first use. */
export function siblingsOf(bundle: SourceFile, folder: Folder, libraries: readonly MethodTree[]): () => SourceFile[] {
  let siblings: SourceFile[] | undefined;
  const read = (): SourceFile[] => {
    const names =
      orNothing(() => listMembers(folder, { nestedPackages: false }, () => {})) ??
      orNothing(() => [...folder.list("").keys()]) ??
      [];
    const loaded = new Set([bundle, ...libraries.flatMap(({ bundles }) => bundles)].map(({ path }) => path));
    return names
      .filter(isBundleName)
      .slice(0, LIMITS.bundles)
      .flatMap((name) => orNothing(() => folder.read(name)) ?? [])
      .filter(({ path }) => !loaded.has(path));
  };
  return () => (siblings ??= read());
}
