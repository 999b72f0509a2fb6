import { loadTool } from "../tools/table.js";
import { type Flags, refuseWords } from "./flags.js";
import { textOf } from "./settings.js";
import { answer, flagsOf, readCommand } from "./tool-command.js";

const FOLDER = ["-C", "--package-dir"];

/** The `pkg` commands that only look, which the `methods` tool serves, and the argument that a bare word fills. */
const LOOKUPS: Readonly<Record<string, string>> = { index: "path", search: "query", inspect: "inspect", graph: "path" };

const LOOKUP_FLAGS: Flags = {
  pipe: { takes: "switch", description: "Only pipes" },
  concept: { takes: "switch", description: "Only concepts" },
  compose: { takes: "switch", description: "Write each chain as a PipeSequence, which is always done" },
};

async function lookUp(action: string, slot: string, commandLine: readonly string[]): Promise<number> {
  const tool = await loadTool("methods");
  const aliases = {
    path: FOLDER,
    cache: ["-c"],
    domain: ["-d"],
    accepts: ["--from", "-f"],
    produces: ["--to", "-t"],
    max_depth: ["-m"],
  };
  const command = await readCommand(tool, `pkg ${action} [${slot.toUpperCase()}]`, commandLine, {
    ...flagsOf(tool, aliases),
    ...LOOKUP_FLAGS,
  });
  if (!command) return 0;
  const { args, values, words } = command;
  refuseWords(`pkg ${action}`, words.slice(1));
  const kind = values.pipe === values.concept ? undefined : values.pipe ? "pipe" : "concept";
  return answer(command, { [slot]: words[0], kind, ...args });
}

export async function runPackage(commandLine: readonly string[]): Promise<number> {
  const at = commandLine.findIndex(
    (word, index) => !word.startsWith("-") && !FOLDER.includes(commandLine[index - 1] ?? ""),
  );
  const action = commandLine[at] ?? "";
  if (Object.hasOwn(LOOKUPS, action)) return lookUp(action, LOOKUPS[action] ?? "", commandLine.toSpliced(at, 1));

  const tool = await loadTool("package");
  const { path, ...own } = flagsOf(tool, { force: ["-f"], alias: ["-a"], version: ["-v"], local_path: ["-p"] });
  const flags: Flags = {
    ...own,
    package_dir: { takes: "value", description: path?.description ?? "", aliases: ["-C"] },
    path: { takes: "value", description: "add, vendor: the dependency's folder; else the package's" },
  };
  const command = await readCommand(tool, "pkg ACTION [ADDRESS or PATH]", commandLine, flags);
  if (!command) return 0;
  const { args, values } = command;
  const [named, word, ...rest] = typeof args.action === "string" ? [args.action, ...command.words] : command.words;
  refuseWords("pkg", rest);
  const folder = textOf(values.package_dir);
  const placed =
    named === "add"
      ? { address: word ?? args.address, local_path: args.local_path ?? args.path, path: folder }
      : named === "vendor"
        ? { local_path: args.local_path ?? args.path ?? word, path: folder }
        : { path: folder ?? args.path ?? word };
  return answer(command, { ...args, action: named, ...placed });
}
