import { dirname } from "node:path";
import { parseJsonArgument } from "../tools/arguments.js";
import { createContext } from "../tools/context.js";
import { callTool, type ToolResult } from "../tools/dispatch.js";
import type { ToolContext } from "../tools/tool.js";
import { editedFiles } from "./edited-files.js";
import { readFlags, refuseWords } from "./flags.js";
import { formatOf } from "./format.js";
import { SETTING_FLAGS, settingsFrom } from "./settings.js";
import { printHelp, show } from "./show.js";
import { readStdin } from "./stdin.js";

/** Claude Code and Codex show a hook's standard error to the agent on this exit code alone. */
const TELL_THE_AGENT = 2;

const isOfAMethod = (path: string): boolean => /\.mthds$|(?:^|[\\/])METHODS\.toml$/.test(path);

async function failureOf(path: string, context: ToolContext): Promise<ToolResult | undefined> {
  const validate = (args: object) => callTool("validate", args, () => context);
  const alone = await validate({ path });
  if (alone.success) return undefined;
  // The bundle may be one part of a method with no manifest, or one of several methods in a folder.
  const together = await validate({ path, library_dirs: [dirname(path)] });
  if (together.success) return undefined;
  return (together.validation_errors?.length ?? Number.NaN) < (alone.validation_errors?.length ?? 0) ? together : alone;
}

/** Validates the bundles that a PostToolUse event says were edited. */
export async function runHook(commandLine: readonly string[]): Promise<number> {
  const { values, words } = readFlags("hook", commandLine, SETTING_FLAGS);
  const description =
    "Validate the bundles that a PostToolUse event of Claude Code or Codex, on standard input, says were edited.";
  if (values.help) return printHelp({ name: "hook", description }, "hook", SETTING_FLAGS);
  // An agent reads it, through a pipe.
  const format = formatOf({ format: values.json ? "json" : "text", ...values });
  refuseWords("hook", words);
  const paths = editedFiles(parseJsonArgument("standard input", await readStdin())).filter(isOfAMethod);
  if (paths.length === 0) return 0;

  const context = createContext({ ...settingsFrom(values), base: "." });
  const told = new Set<string>();
  for (const path of paths) {
    const failure = await failureOf(path, context);
    if (!failure) continue;
    // The files of one method share its errors.
    const key = JSON.stringify([dirname(path), failure.validation_errors ?? path]);
    if (!told.has(key))
      await show(failure, format, { command: "validate", args: { path }, workspace: context.workspace });
    told.add(key);
  }
  return told.size > 0 ? TELL_THE_AGENT : 0;
}
