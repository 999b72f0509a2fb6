import { argumentFailure } from "../runtime/diagnostics/failure.js";
import { didYouMean } from "../tools/arguments.js";
import { failureResult } from "../tools/dispatch.js";
import { isToolName, loadTool, TOOL_NAMES } from "../tools/table.js";
import { PRODUCT } from "../version.js";
import { FORMS } from "./forms.js";
import { generalHelp } from "./help.js";
import { printResult, printText } from "./print.js";
import { serve } from "./serve.js";
import { runToolCommand } from "./tool-command.js";

async function route(commandLine: readonly string[]): Promise<number> {
  const [word = "serve", ...rest] = commandLine;
  if (word === "--version" || word === "-V") return printText(`${PRODUCT.name} ${PRODUCT.version}`);
  if (word === "--help" || word === "-h" || word === "help") return printText(await generalHelp());
  if (word === "serve") return serve(rest);
  if (word.startsWith("-")) return serve(commandLine);

  const name = Object.keys(FORMS).find((tool) => FORMS[tool]?.names?.includes(word)) ?? word;
  if (isToolName(name)) return runToolCommand(await loadTool(name), rest);
  const commands = ["serve", ...TOOL_NAMES];
  throw argumentFailure(
    `There is no command '${word}'.`,
    `${didYouMean(word, commands)}The commands are: ${commands.join(", ")}.`,
  );
}

/** Runs a command line and returns its exit code. */
export async function main(commandLine: readonly string[]): Promise<number> {
  try {
    return await route(commandLine);
  } catch (error) {
    return printResult(failureResult(error));
  }
}
