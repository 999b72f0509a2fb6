import { join } from "node:path";
import { argumentFailure } from "../runtime/diagnostics/failure.js";
import { kindOf } from "../tools/argument-kind.js";
import { createContext } from "../tools/context.js";
import { dispatch } from "../tools/dispatch.js";
import type { Tool, ToolContext } from "../tools/tool.js";
import { type Flag, type Flags, type FlagValues, readFlags } from "./flags.js";
import { commandHelp } from "./help.js";
import { printResult, printText } from "./print.js";
import { SETTING_FLAGS, settingsFrom, textOf } from "./settings.js";

export type Arguments = Record<string, unknown>;

/** A tool's command line, read. */
export interface Command {
  readonly tool: Tool;
  /** The tool's own arguments, from flags. */
  readonly args: Arguments;
  readonly values: FlagValues;
  readonly words: readonly string[];
  readonly context: ToolContext;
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
export function readCommand(
  tool: Tool,
  usage: string,
  commandLine: readonly string[],
  own: Flags,
): Command | undefined {
  const flags = { ...own, ...SETTING_FLAGS };
  const { values, words } = readFlags(usage.replace(/ [[A-Z].*/, ""), commandLine, flags);
  if (values.help) {
    printText(commandHelp(`${usage} [FLAGS]`, tool.description, flags));
    return undefined;
  }
  const settings = settingsFrom(values);
  const reachesOut = tool.name === "package" || (tool.name === "run" && settings.runner !== undefined);
  const context = createContext({ ...settings, base: ".", signal: reachesOut ? interruption() : undefined });
  return {
    tool,
    values,
    words,
    context,
    args: Object.fromEntries(Object.entries(values).filter(([name]) => name in tool.input)),
  };
}

export function refuseWords(command: string, [word]: readonly string[]): void {
  if (word !== undefined)
    throw argumentFailure(
      `${command} does not know what to do with '${word}'.`,
      `Run 'mthds-mcp ${command} --help' for what it takes.`,
    );
}

/** The methods that bare words name: `PATH…`, `bundle PATH…`, `pipe CODE [PATH]` or `method NAME`. */
export function targetsOf({ words, args, context: { workspace } }: Command): Arguments[] {
  const [first, second, ...rest] = words;
  const [library = "."] = Array.isArray(args.library_dirs) ? args.library_dirs : [];
  const hasSource = ["path", "content", "files"].some((name) => name in args);
  const fallback = hasSource ? {} : { path: library };
  if (first === "pipe" && (second !== undefined || args.all))
    return (rest.length > 0 ? rest.map((path) => ({ path })) : [fallback]).map((target) => ({
      ...args,
      ...target,
      pipe: second,
    }));
  if (first === "method" && second !== undefined && rest.length === 0) {
    const installed = [workspace.base, workspace.home].map((folder) => join(folder, ".mthds", "methods", second));
    return [{ ...args, path: [second, ...installed].find((path) => workspace.kindOf(path)) ?? installed[0] }];
  }
  const paths = first === "bundle" && second !== undefined ? words.slice(1) : words;
  if (hasSource && paths.length > 0) refuseWords("this command", paths);
  return paths.length > 0
    ? paths.map((path) => ({ ...args, path }))
    : [{ ...args, ...(args.all || args.library_dirs ? fallback : {}) }];
}

export function onlyTarget(command: Command): Arguments {
  const [target = {}, ...others] = targetsOf(command);
  refuseWords(
    command.tool.name,
    others.map(({ path }) => String(path)),
  );
  return target;
}

export const JSON_FORMAT: Flag = { takes: "value", description: "json, the only one" };

export function checkFormat({ values }: Command, ...known: string[]): void {
  const format = textOf(values.format) ?? "json";
  if (!known.includes(format)) throw argumentFailure(`There is no format '${format}'.`, `Give ${known.join(" or ")}.`);
}

/** Any tool, with a flag for each of its arguments. */
export async function runToolCommand(tool: Tool, commandLine: readonly string[]): Promise<number> {
  const { name, input } = tool;
  const more: Flags = "spec" in input ? { spec_file: { takes: "value", description: "Or a file that holds it" } } : {};
  const command = readCommand(
    tool,
    name + ("spec" in input ? " [SPEC]" : "path" in input ? " [PATH]" : ""),
    commandLine,
    { format: JSON_FORMAT, ...flagsOf(tool), ...more },
  );
  if (!command) return 0;
  if (!("format" in input)) checkFormat(command, "json");
  const { args, words, values, context } = command;
  if ("path" in input) return printResult(await dispatch(tool, onlyTarget(command), context));
  const file = textOf(values.spec_file);
  const spec =
    "spec" in input && !("spec" in args)
      ? { spec: file === undefined ? words[0] : context.workspace.readText(file).text }
      : undefined;
  refuseWords(name, words.slice(spec && file === undefined ? 1 : 0));
  return printResult(await dispatch(tool, { ...args, ...spec }, context));
}
