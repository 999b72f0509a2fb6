import { z } from "zod/v3";
import { createWorkspace } from "../runtime/create-workspace.js";
import { Failure, limitFailure } from "../runtime/diagnostics/failure.js";
import { LIMITS } from "../runtime/limits.js";
import { cutToFit, jsonBytes } from "../runtime/text/json-size.js";
import { listNames } from "../runtime/text/wording.js";
import { fileFailure, readOnlyFailure } from "../runtime/workspace/failures.js";
import type { Workspace } from "../runtime/workspace/workspace.js";
import type { TraceStep } from "../schemas/results.js";
import { defineTool, type Tool, type ToolContext } from "./tool.js";

const input = { save_result: z.string().optional().describe("Write the whole result to this new JSON file") };

const output = {
  cut: z.array(z.string()).optional().describe("The parts of which only the start is shown"),
  cut_hint: z.string().optional(),
  result_file: z.string().optional(),
};

/** The parts of a run's result, or of its failure, that grow with what the method makes. */
interface Parts {
  readonly output?: { readonly content?: unknown } | undefined;
  readonly working_memory?: Readonly<Record<string, { readonly concept: string; readonly content?: unknown }>>;
  readonly trace?: readonly TraceStep[] | undefined;
}

const mebibytes = (bytes: number): string => `${bytes / 2 ** 20} MiB`;

/** Each name and each step stays, with the start of its value or its prompts, as far as there is room. */
function cutParts({ output, working_memory: memory, trace }: Parts): { parts: Parts; cut: string[] } {
  const cut: string[] = [];
  const fit = (name: string, values: readonly unknown[]): unknown[] => {
    if (!cutToFit(values, LIMITS.shownBytes).isCut) return [...values];
    cut.push(name);
    return values.map((value) => cutToFit(value, LIMITS.shownBytes / values.length).kept);
  };
  const held = Object.entries(memory ?? {});
  const [content] = fit("output", [output?.content]);
  const contents = fit(
    "working_memory",
    held.map(([, { content }]) => content),
  );
  const prompts = fit("prompts", trace?.map((step) => step.prompts) ?? []) as TraceStep["prompts"][];
  const parts = {
    output: output && { ...output, content },
    working_memory:
      memory && Object.fromEntries(held.map(([name, one], at) => [name, { ...one, content: contents[at] }])),
    trace: trace?.map((step, at) => ({ ...step, prompts: prompts[at] })),
  };
  return { parts, cut };
}

/** Fails before the run, which may be paid for. */
function checkSavable(path: string, workspace: Workspace): void {
  if (workspace.readOnly) throw readOnlyFailure();
  if (workspace.kindOf(path)) throw fileFailure("FileExistsError", path, "exists already", "Name a new file.");
}

function save(result: object, path: string, workspace: Workspace): string {
  const content = jsonBytes(result, LIMITS.savedBytes);
  if (!content) throw limitFailure("The run's result", mebibytes(LIMITS.savedBytes));
  workspace.write([{ path, content, replaces: false }]);
  return workspace.resolve(path);
}

function hintOf(cut: readonly string[], file: string | undefined, { readOnly }: Workspace): string {
  const shown = `Only the first ${mebibytes(LIMITS.shownBytes)} of ${listNames(cut, "and")} is shown.`;
  if (file !== undefined) return `${shown} The whole result is in result_file.`;
  const command = "the command mthds-mcp run prints it whole";
  return `${shown} For the rest, ${readOnly ? "" : "call again with save_result, a path; or "}${command}.`;
}

/** The fields that take the place of a result's own, or are added to them. */
function boundsOf(result: Parts, path: string | undefined, isLive: boolean, context: ToolContext): object {
  const { workspace, cutsResults } = context;
  const { parts, cut } = cutsResults ? cutParts(result) : { parts: {}, cut: [] };
  // A live run cannot be had again for nothing, so what is cut from it is always kept.
  const target = path ?? (isLive && cut.length > 0 ? `.mthds/results/${crypto.randomUUID()}.json` : undefined);
  let file: string | undefined;
  try {
    file = target === undefined ? undefined : save(result, target, workspace);
  } catch (error) {
    if (!isLive || !(error instanceof Failure)) throw error;
    return { cut_hint: `The result is given whole, as it could not be saved: ${error.message}` };
  }
  return { ...(cut.length > 0 ? { ...parts, cut, cut_hint: hintOf(cut, file, workspace) } : {}), result_file: file };
}

/** Keeps `run`'s result within what a server and its client can hold, and gives a way to the rest. */
export function withBounds<Input extends z.ZodRawShape, Output extends z.ZodRawShape>(tool: Tool<Input, Output>) {
  const bounded = defineTool<z.ZodRawShape, z.ZodRawShape>({
    ...tool,
    input: { ...tool.input, ...input },
    output: { ...tool.output, ...output },
    async handler(args, given) {
      const path: string | undefined = args.save_result;
      const isLive = args.dry_run === false || args.run_id !== undefined;
      // What a live run has made is paid for, and is saved even if the call is cancelled.
      const context = isLive
        ? { ...given, workspace: createWorkspace({ ...given.workspace, checkCancelled: undefined }) }
        : given;
      if (path !== undefined) checkSavable(path, context.workspace);
      try {
        const result = await tool.handler(args as Parameters<typeof tool.handler>[0], context);
        return { ...result, ...boundsOf(result, path, isLive, context) };
      } catch (error) {
        if (!(error instanceof Failure) || !error.fields.details?.trace) throw error;
        const { details } = error.fields;
        throw new Failure({ ...error.fields, details: { ...details, ...boundsOf(details, path, isLive, context) } });
      }
    },
  });
  return bounded as unknown as Tool<Input & typeof input, Output & typeof output>;
}
