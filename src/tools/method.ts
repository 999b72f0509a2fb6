import { z } from "zod/v3";
import { type CheckedMethod, checkMethod } from "../runtime/check-method.js";
import { argumentFailure } from "../runtime/diagnostics/failure.js";
import { loadDeck } from "../runtime/models/load-deck.js";
import { isTable } from "../schemas/toml.js";
import type { ToolContext } from "./tool.js";
import { invalidMethod } from "./verdict.js";

/** An object whose keys are the caller's. zod's records would drop one named `__proto__`. */
export const freeObject = z.custom<Record<string, unknown>>(isTable, "it must be an object");

/** The arguments of every tool that loads a method. */
export const methodShape = {
  path: z.string().optional().describe("A method's folder or bundle"),
  content: z.string().optional().describe("Or a bundle's text"),
  files: (freeObject as z.ZodType<Record<string, string>>).optional().describe("Or file name → text"),
  library_dirs: z.array(z.string()).optional().describe("More bundle folders"),
  pipe: z.string().optional().describe("Default main_pipe"),
  legacy: z.boolean().optional().describe("Read old bundles"),
};

export type MethodArguments = z.output<z.ZodObject<typeof methodShape>> & { readonly all?: boolean | undefined };

export function loadSources(args: MethodArguments, { workspace }: ToolContext) {
  for (const [name, text] of Object.entries(args.files ?? {})) {
    if (typeof text !== "string")
      throw argumentFailure(`files['${name.slice(0, 200)}'] is not text.`, "Map each name to the file's whole text.");
  }
  const sources = workspace.loadMethod(args);
  return { sources, deck: loadDeck(workspace, sources.tree.root) };
}

/** Checks a method, upgraded in memory if `legacy` is on. */
export async function checkedSources(
  { sources, deck }: ReturnType<typeof loadSources>,
  args: MethodArguments,
  context: ToolContext,
): Promise<CheckedMethod> {
  const options = { deck, pipe: args.pipe, all: args.all };
  if (!(args.legacy ?? context.legacy)) return checkMethod(sources, options);
  return (await import("../runtime/authoring/legacy.js")).checkAsUpgraded(sources, options);
}

export const checkedMethod = async (args: MethodArguments, context: ToolContext): Promise<CheckedMethod> =>
  checkedSources(loadSources(args, context), args, context);

/** The same, failing with the verdict unless the method is valid. */
export async function validMethod(args: MethodArguments, context: ToolContext): Promise<CheckedMethod> {
  const method = await checkedMethod(args, context);
  if (method.errors.length > 0) throw await invalidMethod(method);
  return method;
}
