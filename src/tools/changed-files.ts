import { z } from "zod/v3";
import type { FileChange } from "../runtime/authoring/fix-method.js";
import { verdictSchema } from "../schemas/results.js";
import type { ToolContext } from "./tool.js";

/** What a tool that changes a method gives. */
export const changedShape = {
  diff: z.string(),
  files: z.record(z.string()).describe("The changed files of an inline method"),
  changed_files: z.array(z.string()),
  validation: verdictSchema,
};

/** Writes the files that are on disk, all or none, and tells what changed. A file with a new name leaves its old one. */
export async function saveChanges(
  changes: readonly FileChange[],
  preview: boolean | undefined,
  { workspace }: ToolContext,
) {
  const { diffOf } = await import("../runtime/authoring/fix-method.js");
  const written = changes.flatMap(({ before, after: { path, text } }) =>
    path ? [{ path, content: text, replaces: path === before.path && before }] : [],
  );
  const removed = changes.flatMap(({ before, after }) =>
    before.path && before.path !== after.path ? [{ path: before.path, content: null, replaces: before }] : [],
  );
  if (!preview) workspace.write([...written, ...removed]);
  return {
    diff: diffOf(changes),
    files: Object.fromEntries(changes.filter(({ after }) => !after.path).map(({ after }) => [after.name, after.text])),
    changed_files: changes.map(({ after }) => after.path ?? after.name),
  };
}
