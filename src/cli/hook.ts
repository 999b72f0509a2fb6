import { dirname } from "node:path";
import { valueAt } from "../runtime/documents/check-shape.js";
import { parseJsonArgument } from "../tools/arguments.js";
import { createContext } from "../tools/context.js";
import { callTool } from "../tools/dispatch.js";
import { readFlags } from "./flags.js";
import { commandHelp } from "./help.js";
import { printLine, printText } from "./print.js";
import { SETTING_FLAGS, settingsFrom } from "./settings.js";
import { readStdin } from "./stdin.js";
import { refuseWords } from "./tool-command.js";
import { asText } from "./validate-command.js";

/** Claude Code shows a hook's standard error to the agent on this exit code alone. */
const TELL_THE_AGENT = 2;

/** Validates the bundle that a PostToolUse event says was edited. */
export async function runHook(commandLine: readonly string[]): Promise<number> {
  const { values, words } = readFlags("hook", commandLine, SETTING_FLAGS);
  if (values.help)
    return printText(
      commandHelp(
        "hook [FLAGS]",
        "Validate the bundle named by a Claude Code PostToolUse event on standard input.",
        SETTING_FLAGS,
      ),
    );
  refuseWords("hook", words);
  const path = valueAt(parseJsonArgument("standard input", await readStdin()), ["tool_input", "file_path"]);
  if (typeof path !== "string" || !/\.mthds$|(?:^|[\\/])METHODS\.toml$/.test(path)) return 0;

  const context = createContext({ ...settingsFrom(values), base: "." });
  const validate = (args: object) => callTool("validate", args, () => context);
  const alone = await validate({ path });
  if (alone.success) return 0;
  // The bundle may be one part of a method with no manifest, or one of several methods in a folder.
  const together = await validate({ path, library_dirs: [dirname(path)] });
  if (together.success) return 0;
  const fewer =
    (together.validation_errors?.length ?? Number.NaN) < (alone.validation_errors?.length ?? 0) ? together : alone;
  printLine(asText(fewer, { path }, context), "stderr");
  return TELL_THE_AGENT;
}
