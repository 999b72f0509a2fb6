import { argumentFailure } from "../runtime/diagnostics/failure.js";
import { didYouMean } from "../tools/arguments.js";
import { isToolName, loadTool, TOOL_NAMES } from "../tools/table.js";
import { PRODUCT } from "../version.js";
import { generalHelp } from "./help.js";
import { printFailure, printText } from "./print.js";
import type { Command, Main } from "./program.js";
import { runToolCommand } from "./tool-command.js";
import { runValidate } from "./validate-command.js";

/** `asAgent`: the line began with `mthds-agent`'s `pipelex` prefix. */
async function route(commandLine: readonly string[], serve: Command, asAgent = false): Promise<number> {
  const [word = "help", ...rest] = commandLine;
  if (word === "--version" || word === "-V") return printText(`${PRODUCT.name} ${PRODUCT.version}`);
  if (word === "--help" || word === "-h" || word === "help") return printText(await generalHelp());
  if (word === "pipelex" && !asAgent) return route(rest, serve, true);
  // `mthds-agent` takes this one before the command.
  const early = word === "--log-level" ? 2 : word.startsWith("--log-level=") ? 1 : 0;
  if (early > 0 && /^[a-z]/.test(commandLine[early] ?? ""))
    return route([...commandLine.slice(early), ...commandLine.slice(0, early)], serve, asAgent);
  if (word === "serve") return serve(rest);
  if (word.startsWith("-")) return serve(commandLine);
  if (word === "validate") return runValidate(await loadTool(word), rest);
  if (word === "run") return (await import("./run-command.js")).runRun(await loadTool(word), rest, asAgent);
  if (word === "pkg" || word === "package") return (await import("./package-command.js")).runPackage(rest);
  if (word === "doctor") return (await import("./doctor.js")).runDoctor(rest);
  if (word === "hook") return (await import("./hook.js")).runHook(rest);
  if (isToolName(word)) return runToolCommand(await loadTool(word), rest);
  const commands = ["serve", ...TOOL_NAMES, "pkg", "doctor", "hook"];
  throw argumentFailure(
    `There is no command '${word}'.`,
    `${didYouMean(word, commands)}The commands are: ${commands.join(", ")}.`,
  );
}

export const main: Main = (commandLine, serve) => route(commandLine, serve).catch(printFailure);
