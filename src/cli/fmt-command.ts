import { fmtTool } from "../tools/fmt.js";
import { isTerminal } from "./format.js";
import { printText } from "./print.js";
import { readStdin } from "./stdin.js";
import { printable } from "./text/printable.js";
import { answer, readCommand } from "./tool-command.js";

export async function runFmt(commandLine: readonly string[]): Promise<number> {
  const command = await readCommand(fmtTool, "fmt [PATH...|-]", commandLine, {
    check: { takes: "switch", description: fmtTool.input.check.description ?? "" },
  });
  if (!command) return 0;
  const { args, words, values } = command;
  if (words.join() !== "-") return answer(command, { ...args, paths: words.length > 0 ? words : ["."] });

  // An empty argument counts as none, and formats as a line break does.
  const piped = { ...args, content: (await readStdin()) || "\n" };
  const result = await command.call(piped);
  // As a filter it prints the bundle, for an editor to take.
  if (!result.success || args.check || values.json || values.format === "json") return command.show(result, piped);
  const bundle = String(result.content);
  return printText((isTerminal(1) ? printable(bundle) : bundle).slice(0, -1));
}
