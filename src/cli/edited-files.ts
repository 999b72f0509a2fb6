import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { valueAt } from "../runtime/documents/check-shape.js";

/** A line of a file's own text starts with a space or a sign, so it is never taken for one of these. */
const PATCH_HEADER = /^\*\*\* (?:Add File|Update File|Move to): (.+)$/gm;

/** The files that a PostToolUse event says were written. Claude Code names one; Codex gives the text of a patch. */
export function editedFiles(event: unknown): string[] {
  const path = valueAt(event, ["tool_input", "file_path"]);
  if (typeof path === "string") return [path];
  const [patch, cwd] = [valueAt(event, ["tool_input", "command"]), valueAt(event, ["cwd"])];
  if (typeof patch !== "string" || !patch.includes("*** Begin Patch")) return [];
  const named = [...patch.matchAll(PATCH_HEADER)].map(([, name = ""]) =>
    resolve(typeof cwd === "string" ? cwd : "", name.trim()),
  );
  // A file that was moved is named twice, and is no longer at the first place.
  return [...new Set(named)].filter((file) => existsSync(file));
}
