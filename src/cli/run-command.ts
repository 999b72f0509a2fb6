import type { Json } from "../runtime/concepts/data.js";
import { escapeHtml } from "../runtime/concepts/text.js";
import type { Envelope } from "../runtime/dry-run/trace.js";
import { plainContent } from "../runtime/runners/lists.js";
import { memorySchema } from "../schemas/runner.js";
import { isTable } from "../schemas/toml.js";
import { parseJsonArgument } from "../tools/arguments.js";
import { callTool, type ToolResult } from "../tools/dispatch.js";
import type { Tool, ToolContext } from "../tools/tool.js";
import { printJson } from "./print.js";
import { isShellPipe, readStdin } from "./stdin.js";
import { onlyTarget } from "./targets.js";
import { type Arguments, flagsOf, readCommand } from "./tool-command.js";

const PATIENCE_MS = 100;

/** Piped text as inputs. Of an earlier run's working memory, only what this pipe declares is taken. */
async function pipedInputs(
  text: string,
  { path, pipe, library_dirs }: Arguments,
  context: ToolContext,
): Promise<unknown> {
  const given = parseJsonArgument("standard input", text);
  const memory = isTable(given) ? given.working_memory : undefined;
  if (!isTable(memory)) return given;
  const { inputs } = await callTool("inputs", { path, pipe, library_dirs }, () => context);
  const values = Object.entries(memorySchema.safeParse(memory).data?.root ?? memory) as [string, Envelope][];
  const declared = new Map(Object.entries((inputs ?? {}) as Record<string, Envelope>));
  return Object.fromEntries(
    values
      .filter(([name]) => declared.has(name))
      .map(([name, value]) => [
        name,
        {
          concept: value?.concept,
          content: plainContent(value?.content, undefined, Array.isArray(declared.get(name)?.content)),
        },
      ]),
  );
}

/** What `mthds-agent` prints: the output's content alone, or with `--with-memory` the envelope that the next run reads. */
function agentShape(result: ToolResult, withMemory: boolean): unknown {
  const { output, working_memory: memory = {} } = result as {
    output?: Envelope;
    working_memory?: Record<string, Envelope>;
  };
  if (!output) return result;
  const wrapped = (content: Json): Json =>
    Array.isArray(content) ? { items: content } : (content ?? { absent: true });
  const content = wrapped(output.content);
  if (!withMemory) return content;
  const json = JSON.stringify(content, null, 2);
  const text = isTable(content) && typeof content.text === "string" ? content.text : undefined;
  const root = Object.entries(memory).map(
    ([name, value]) => [name, { stuff_name: name, concept: value.concept, content: wrapped(value.content) }] as const,
  );
  const [main = "main_stuff"] =
    root.findLast(([name, value]) => name !== "main_stuff" && JSON.stringify(value.content, null, 2) === json) ?? [];
  return {
    main_stuff: {
      json,
      markdown: text ?? `\`\`\`json\n${json}\n\`\`\``,
      html: `<pre>${escapeHtml(text ?? json)}</pre>`,
    },
    working_memory: {
      root: Object.fromEntries(root.filter(([name]) => name !== "main_stuff" || name === main)),
      aliases: { main_stuff: main },
    },
    graph_files: result.graph_files,
  };
}

/** `asAgent`: after the `pipelex` prefix, a run is live and draws its graph unless told otherwise, as with `mthds-agent`. */
export async function runRun(tool: Tool, commandLine: readonly string[], asAgent: boolean): Promise<number> {
  const flags = {
    ...flagsOf(tool),
    inputs: { takes: "value", description: "JSON, a JSON or TOML file, or - for standard input", aliases: ["-i"] },
  } as const;
  const command = await readCommand(tool, "run [PATH]", commandLine, flags);
  if (!command) return 0;
  const { context } = command;
  const { inputs, ...given } = await onlyTarget(command);
  const args: Arguments = asAgent
    ? { dry_run: false, graph: "path" in given && !context.workspace.readOnly, ...given }
    : given;
  const runWith = async (piped: string) =>
    command.call(piped.trim() === "" ? args : { ...args, inputs: await pipedInputs(piped, args, context) });

  let result: ToolResult;
  if (inputs === "-") result = await runWith(await readStdin());
  else if (typeof inputs === "string")
    result = await command.call({ ...args, [/^\s*[{[]/.test(inputs) ? "inputs" : "inputs_path"]: inputs });
  else if ("inputs_path" in args || "run_id" in args) result = await runWith("");
  else {
    // An earlier run in a shell's pipeline can take minutes, and a live run must not start on other inputs meanwhile.
    const waits = isShellPipe() && args.dry_run === false && context.runner !== undefined;
    result = await runWith(await readStdin(waits ? undefined : PATIENCE_MS));
    const late = asAgent && result.code === "input.missing" && isShellPipe() ? await readStdin() : "";
    if (late !== "") result = await runWith(late);
  }
  if (!asAgent || !result.success || command.format === "text") return command.show(result, args);
  printJson(agentShape(result, args.with_memory === true), "stdout");
  return 0;
}
