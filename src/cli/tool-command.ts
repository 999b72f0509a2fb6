import { kindOf } from "../tools/argument-kind.js";
import { createContext } from "../tools/context.js";
import { dispatch, type ToolResult } from "../tools/dispatch.js";
import type { Tool, ToolContext } from "../tools/tool.js";
import { type Flag, type Flags, type FlagValues, readFlags, refuseWords } from "./flags.js";
import { type Format, formatOf, isTerminal } from "./format.js";
import { SETTING_FLAGS, settingsFrom, textOf } from "./settings.js";
import { printHelp, show } from "./show.js";
import { onlyTarget } from "./targets.js";
import type { Spinner } from "./text/spinner.js";

export type Arguments = Record<string, unknown>;

/** A tool's command line, read. */
export interface Command {
  readonly tool: Tool;
  /** The tool's own arguments, from flags. */
  readonly args: Arguments;
  readonly values: FlagValues;
  readonly words: readonly string[];
  readonly context: ToolContext;
  readonly format: Format;
  /** Calls the tool, with a line of progress on a terminal. */
  call(args: Arguments): Promise<ToolResult>;
  /** Prints the result of a call, and returns the exit code. */
  show(result: ToolResult, args: Arguments): Promise<number>;
}

const ALIASES: Readonly<Record<string, readonly string[]>> = {
  library_dirs: ["-L", "--library-dir"],
  path: ["--bundle"],
  output: ["-o"],
  inputs: ["-i"],
  all: ["-a"],
  type: ["-t"],
  backend: ["-b"],
};

export function flagsOf({ input }: Tool, aliases = ALIASES): Flags {
  const flags: Record<string, Flag> = {};
  for (const [name, schema] of Object.entries(input)) {
    const kind = kindOf(schema);
    flags[name] = {
      takes: kind === "boolean" ? "switch" : kind === "list" ? "list" : "value",
      description: schema.description ?? "",
      aliases: aliases[name],
    };
  }
  return flags;
}

/** Only a command that can start a child or a request listens for signals; any other just ends. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => controller.abort());
  return controller.signal;
}

/** Undefined once the help that was asked for is printed. */
export async function readCommand(
  tool: Tool,
  usage: string,
  commandLine: readonly string[],
  own: Flags,
): Promise<Command | undefined> {
  const hasOwnFormat = "format" in tool.input;
  const flags: Flags = { ...own, ...SETTING_FLAGS, format: own.format ?? SETTING_FLAGS.format };
  const name = usage.replace(/ [[A-Z].*/, "");
  const { values, words } = readFlags(name, commandLine, flags);
  if (values.help) return void (await printHelp(tool, usage, flags));
  const format = formatOf(values, hasOwnFormat);
  const settings = settingsFrom(values);
  const reachesOut = tool.name === "package" || (tool.name === "run" && settings.runner !== undefined);
  const spins = format === "text" && isTerminal(2) && process.env.TERM !== "dumb";
  let spinner: Spinner | undefined;
  const context = createContext({
    ...settings,
    base: ".",
    signal: reachesOut ? interruption() : undefined,
    progress: spins ? (message) => spinner?.say(message) : undefined,
  });
  const isArgument = ([flag, value]: [string, unknown]): boolean =>
    flag in tool.input && !(flag === "format" && value === "text");
  return {
    tool,
    values,
    words,
    context,
    format,
    args: Object.fromEntries(Object.entries(values).filter(isArgument)),
    async call(args) {
      const title = typeof args.path === "string" ? `${name} ${args.path}` : name;
      spinner = spins ? (await import("./text/spinner.js")).startSpinner(title) : undefined;
      const result = await dispatch(tool, args, context);
      spinner?.stop();
      return result;
    },
    show: (result, args) => show(result, format, { command: tool.name, args, workspace: context.workspace }),
  };
}

/** Calls the tool and prints its result. */
export const answer = async (command: Command, args: Arguments): Promise<number> =>
  command.show(await command.call(args), args);

export const WATCH_FLAG: Flags = { watch: { takes: "switch", description: "Run again on each save" } };

/** Does the work once, or with `--watch` for ever. */
export async function onceOrWatching(
  command: Command,
  targets: readonly Arguments[],
  work: () => Promise<number>,
): Promise<number> {
  return command.values.watch ? (await import("./watch.js")).watchAndRun(command, targets, work) : work();
}

/** Any tool, with a flag for each of its arguments. */
export async function runToolCommand(tool: Tool, commandLine: readonly string[]): Promise<number> {
  const { name, input } = tool;
  const more: Flags = "spec" in input ? { spec_file: { takes: "value", description: "Or a file that holds it" } } : {};
  const command = await readCommand(
    tool,
    name + ("spec" in input ? " [SPEC]" : "path" in input ? " [PATH]" : ""),
    commandLine,
    { ...flagsOf(tool), ...more },
  );
  if (!command) return 0;
  const { args, words, values, context } = command;
  if ("path" in input) return answer(command, await onlyTarget(command));
  const file = textOf(values.spec_file);
  const spec =
    "spec" in input && !("spec" in args)
      ? { spec: file === undefined ? words[0] : context.workspace.readText(file).text }
      : undefined;
  refuseWords(name, words.slice(spec && file === undefined ? 1 : 0));
  return answer(command, { ...args, ...spec });
}
