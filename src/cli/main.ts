import { argumentFailure } from "../runtime/diagnostics/failure.js";
import { didYouMean } from "../tools/arguments.js";
import { failureResult } from "../tools/dispatch.js";
import { isToolName, loadTool, TOOL_NAMES } from "../tools/table.js";
import { PRODUCT } from "../version.js";
import { guessFormat } from "./format.js";
import { adviceOnCommand, translated } from "./other-programs.js";
import { printText } from "./print.js";
import { show } from "./show.js";

/** `asAgent`: the line began with `mthds-agent`'s `pipelex` prefix. */
async function route(commandLine: readonly string[], asAgent = false): Promise<number> {
  const [word = "serve", ...rest] = commandLine;
  if (word === "--version" || word === "-V") return printText(`${PRODUCT.name} ${PRODUCT.version}`);
  if (word === "help" && /^[a-z]/.test(rest[0] ?? "") && rest[0] !== "help") return route([...rest, "--help"]);
  if (word === "--help" || word === "-h" || word === "help")
    return printText(await (await import("./help.js")).generalHelp());
  if (word === "pipelex" && !asAgent) return route(rest.length > 0 ? rest : ["help"], true);
  // `mthds-agent` takes this one before the command.
  const early = word === "--log-level" ? 2 : word.startsWith("--log-level=") ? 1 : 0;
  if (early > 0 && /^[a-z]/.test(commandLine[early] ?? ""))
    return route([...commandLine.slice(early), ...commandLine.slice(0, early)], asAgent);
  if (word === "serve") return (await import("./serve.js")).runServe(rest);
  if (word.startsWith("-")) return (await import("./serve.js")).runServe(commandLine);
  if (word === "validate") return (await import("./validate-command.js")).runValidate(await loadTool(word), rest);
  if (word === "test") return (await import("./test-command.js")).runTest(await loadTool(word), rest);
  if (word === "run") return (await import("./run-command.js")).runRun(await loadTool(word), rest, asAgent);
  if (word === "pkg" || word === "package") return (await import("./package-command.js")).runPackage(rest);
  if (word === "guide") return (await import("./guide-command.js")).runGuide(await loadTool(word), rest);
  if (word === "fmt") return (await import("./fmt-command.js")).runFmt(rest);
  if (word === "doctor") return (await import("./doctor.js")).runDoctor(rest);
  if (word === "hook") return (await import("./hook.js")).runHook(rest);
  if (isToolName(word)) return (await import("./tool-command.js")).runToolCommand(await loadTool(word), rest);
  const ours = translated(commandLine);
  if (ours) return route(ours);
  const commands = ["serve", ...TOOL_NAMES, "fmt", "pkg", "doctor", "hook"];
  throw argumentFailure(
    `There is no command '${word}'.`,
    adviceOnCommand(word) ?? `${didYouMean(word, commands)}The commands are: ${commands.join(", ")}.`,
  );
}

/** Runs a command line and returns its exit code. */
export const main = (commandLine: readonly string[]): Promise<number> =>
  route(commandLine).catch((error) => show(failureResult(error), guessFormat(commandLine)));
