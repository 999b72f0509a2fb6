import { basename, dirname } from "node:path";
import { watch } from "chokidar";
import { argumentFailure, Failure } from "../runtime/diagnostics/failure.js";
import type { Workspace } from "../runtime/workspace/workspace.js";
import { isTerminal } from "./format.js";
import { printLine } from "./print.js";
import { printable } from "./text/printable.js";
import { styleOf } from "./text/style.js";
import type { Arguments, Command } from "./tool-command.js";

/** An editor's save is several events, and so is a checkout. */
const SETTLE_MS = 80;
const CLEAR_SCREEN = "\x1b[H\x1b[2J";

/** What a method is made of. The pages and logs that a command writes must not start it again. */
const IS_SOURCE = /\.(?:mthds|plx|toml|lock|py|json|csv|xlsx)$/i;
const IS_FOREIGN = /^(?:node_modules|__pycache__|venv|\.(?!mthds$|pipelex$).*)$/;

/** By folder, how deep to look. A bundle that stands alone may lie in a folder of any size. */
function foldersOf({ path, library_dirs }: Arguments, workspace: Workspace): [string, number][] {
  if (typeof path !== "string") throw argumentFailure("--watch needs a path.", "Name a bundle or a method's folder.");
  const named = workspace.resolve(path);
  const isFolder = workspace.kindOf(path) === "folder";
  const given = Array.isArray(library_dirs) ? library_dirs.map(String) : undefined;
  const whole = (given ?? []).map((folder) => workspace.resolve(folder));
  try {
    const { tree, libraries } = workspace.loadMethod({ path, library_dirs: given });
    whole.push(...[...(tree.manifest ? [tree] : []), ...libraries].flatMap(({ root }) => root ?? []));
  } catch (error) {
    // The command reports it, and the next save may mend it.
    if (!(error instanceof Failure)) throw error;
  }
  const deep = [...whole, ...(isFolder ? [named] : [])].map((folder): [string, number] => [folder, Infinity]);
  return isFolder ? deep : [[dirname(named), 1], ...deep];
}

/** Does a command's work, and again after each save in its methods, until the process is stopped. */
export async function watchAndRun(
  { context, format, args }: Command,
  targets: readonly Arguments[],
  work: () => Promise<unknown>,
): Promise<never> {
  if (args.save || args.generate)
    throw argumentFailure("--watch would start again on the files that it writes.", "Write them first, then watch.");
  const folders = new Map(targets.flatMap((target) => foldersOf(target, context.workspace)));
  const note = (text: string): void => printLine(styleOf("stderr").dim(printable(text)), "stderr");
  let wake = (): void => {};
  let settling: NodeJS.Timeout | undefined;
  const onChange = (): void => {
    clearTimeout(settling);
    settling = setTimeout(() => wake(), SETTLE_MS);
  };
  const watchers = [...folders].map(([folder, depth]) =>
    watch(folder, {
      depth,
      ignoreInitial: true,
      ignorePermissionErrors: true,
      ignored: (path, stats) =>
        !folders.has(path) && (IS_FOREIGN.test(basename(path)) || (stats?.isFile() === true && !IS_SOURCE.test(path))),
    })
      .on("all", (event, path) => (event === "addDir" || event === "unlinkDir" || IS_SOURCE.test(path)) && onChange())
      .on("error", (error) => note(`Some saves may be missed: ${error instanceof Error ? error.message : error}`)),
  );
  await Promise.all(watchers.map((watcher) => new Promise<void>((ready) => watcher.once("ready", ready))));
  // A watcher whose folder has gone no longer keeps the process alive.
  setInterval(() => {}, 2 ** 30);

  for (;;) {
    // Made first, so that a save during the work counts.
    const saved = new Promise<void>((resolve) => {
      wake = resolve;
    });
    if (format === "text" && isTerminal(1) && process.env.TERM !== "dumb") printLine(CLEAR_SCREEN, "stdout");
    await work();
    if (format === "text") note(`\n${new Date().toLocaleTimeString()}: watching for changes. Ctrl-C stops.`);
    await saved;
  }
}
