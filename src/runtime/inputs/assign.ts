import type { Slot } from "../concepts/concept.js";
import { writeFlow } from "../concepts/writing.js";
import { argumentFailure } from "../diagnostics/failure.js";
import type { Pipe } from "../library/model.js";
import { nearestNames } from "../text/suggest.js";
import { countOf, listNames } from "../text/wording.js";
import type { Workspace } from "../workspace/workspace.js";
import { type FileKind, filesAt, kindOf, kindTakenBy, type UserFile } from "./match-files.js";
import { isRecord, tableNameOf } from "./tables/reference.js";

/** The kind as which a slot reads a file that is named outright, whatever its extension, unless that rules it out. */
function kindFor(slot: Slot, path: string): FileKind | undefined {
  if (isRecord(slot.concept) && tableNameOf(path)) return "table";
  const [wanted, own] = [kindTakenBy(slot), kindOf(path)];
  const isBinary = own === "Image" || (own === "Document" && !/\.(?:csv|tsv|eml|rtf)$/i.test(path));
  if (wanted === "Text" || wanted === "Html") return isBinary ? undefined : wanted;
  return wanted === "Document" || own === wanted || own === undefined ? wanted : undefined;
}

function filesFor(name: string, given: unknown, slot: Slot, pipe: Pipe, workspace: Workspace): UserFile[] {
  const paths = [given].flat();
  if (paths.length === 0 || !paths.every((path) => typeof path === "string"))
    throw argumentFailure(`assign['${name}'] is not a path.`, "Give a file, or for a list a folder or several files.");
  const takes = `Input '${name}' takes ${writeFlow(slot, pipe.domain)}`;
  const files = paths.flatMap((text) => {
    const { path: named, sheet } = tableNameOf(text) ?? { path: text, sheet: undefined };
    return filesAt(named, workspace).map((path): UserFile => {
      const kind = kindFor(slot, path);
      if (kind) return { path, kind, sheet };
      throw argumentFailure(
        `${takes}, which '${path}' cannot fill.`,
        "Assign a file of that kind, or give the value itself.",
      );
    });
  });
  if (files.length === 0 || (slot.multiplicity === "single" && files.length > 1))
    throw argumentFailure(`${takes}, and is assigned ${countOf(files.length, "file")}.`, "Name the file itself.");
  return files;
}

/** By input, the files that the caller names for it. */
export function assignedFiles(
  pipe: Pipe,
  assignments: Readonly<Record<string, unknown>>,
  workspace: Workspace,
): Map<string, UserFile[]> {
  const assigned = new Map<string, UserFile[]>();
  for (const [name, given] of Object.entries(assignments)) {
    const slot = pipe.inputs.get(name);
    if (!slot) {
      const near = nearestNames(name, pipe.inputs.keys());
      const hint =
        near.length > 0 ? `Did you mean ${listNames(near, "or")}?` : `Its inputs are ${listNames(pipe.inputs.keys())}.`;
      throw argumentFailure(`assign names '${name.slice(0, 200)}', which is not an input of '${pipe.code}'.`, hint);
    }
    assigned.set(name, filesFor(name, given, slot, pipe, workspace));
  }
  return assigned;
}
