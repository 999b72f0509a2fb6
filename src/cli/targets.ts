import { join } from "node:path";
import { isBundleName } from "../runtime/workspace/membership.js";
import { refuseWords } from "./flags.js";
import type { Arguments, Command } from "./tool-command.js";

/** The commands that take a pipe's code in place of a path. None of them rewrites the method that it finds. */
const FINDS_PIPES = ["validate", "run", "inputs", "graph"];

const canBeCode = (word: string): boolean => /^(?:.+->)?[a-z_]\w*(?:\.\w+)*$/i.test(word) && !isBundleName(word);

const hasSource = (args: Arguments): boolean => ["path", "content", "files"].some((name) => name in args);

/** Where no word is a path, the method is that of a flag, else the first library, else the working directory. */
const impliedSource = (args: Arguments): Arguments =>
  hasSource(args) ? {} : { path: Array.isArray(args.library_dirs) ? args.library_dirs[0] : "." };

const finder = () => import("./find-pipe.js");

/** `pipe CODE [PATH…]`, or `pipe PATH`, as some skills write it. */
async function pipeTargets(command: Command, word: string | undefined, paths: string[]): Promise<Arguments[]> {
  const { args } = command;
  if (paths.length > 0) return paths.map((path) => ({ ...args, path, pipe: word }));
  const isPath =
    word !== undefined && !hasSource(args) && (!canBeCode(word) || (await finder()).isOnlyFolder(word, command));
  return [isPath ? { ...args, path: word } : { ...args, ...impliedSource(args), pipe: word }];
}

/** A path if there is one of that name, else `all` or a pipe's code. */
async function bareTarget(command: Command, word: string): Promise<Arguments> {
  const { args, tool, context } = command;
  const mayBeCode = FINDS_PIPES.includes(tool.name) && !("pipe" in args) && canBeCode(word);
  if (hasSource(args)) {
    if (!mayBeCode) refuseWords(tool.name, [word]);
    return { ...args, pipe: word };
  }
  if (!mayBeCode || context.workspace.kindOf(word)) return { ...args, path: word };
  if (word === "all" && "all" in tool.input) return { ...args, ...impliedSource(args), all: true };
  const path = (await finder()).methodWithPipe(word, command);
  return path === undefined ? { ...args, path: word } : { ...args, path, pipe: word };
}

/** The methods that bare words name: `PATH…`, `CODE`, `bundle PATH…`, `pipe CODE [PATH]` or `method NAME`. */
export async function targetsOf(command: Command): Promise<Arguments[]> {
  const { words, args, tool, context } = command;
  const { workspace } = context;
  const [first, second, ...rest] = words;
  if (first === undefined) return [{ ...args, ...(args.all || args.library_dirs ? impliedSource(args) : {}) }];
  if (first === "pipe" && (second !== undefined || args.all)) return pipeTargets(command, second, rest);
  if (first === "method" && second !== undefined && rest.length === 0) {
    const installed = [workspace.base, workspace.home].map((folder) => join(folder, ".mthds", "methods", second));
    return [{ ...args, path: [second, ...installed].find((path) => workspace.kindOf(path)) ?? installed[0] }];
  }
  if (second === undefined) return [await bareTarget(command, first)];
  const paths = first === "bundle" ? words.slice(1) : words;
  if (hasSource(args)) refuseWords(tool.name, paths);
  return paths.map((path) => ({ ...args, path }));
}

export async function onlyTarget(command: Command): Promise<Arguments> {
  const [target = {}, ...others] = await targetsOf(command);
  refuseWords(
    command.tool.name,
    others.map(({ path }) => String(path)),
  );
  return target;
}
