import { argumentFailure } from "../runtime/diagnostics/failure.js";
import { readFlags } from "./flags.js";
import { commandHelp } from "./help.js";
import { printText } from "./print.js";
import { SETTING_FLAGS, settingsFrom } from "./settings.js";

export async function serve(commandLine: readonly string[]): Promise<number> {
  const { values, words } = readFlags("serve", commandLine, SETTING_FLAGS);
  if (values.help) return printText(commandHelp("serve [FLAGS]", "Start the MCP server.", SETTING_FLAGS));
  if (words.length > 0) throw argumentFailure(`serve does not take '${words[0]}'.`, "Name a folder with --root DIR.");
  const settings = settingsFrom(values);
  await (await import("../server/stdio.js")).serveStdio(settings);
  return 0;
}
