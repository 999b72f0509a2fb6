import type { z } from "zod/v3";
import type { FailureResult } from "./schemas/results.js";
import { createContext, type Settings } from "./tools/context.js";
import { callTool } from "./tools/dispatch.js";
import type { TOOLS, ToolName } from "./tools/table.js";

export type { Observer, PipeEvent } from "./runtime/dry-run/trace.js";
export type { FailureResult, Item, Location } from "./schemas/results.js";
export type { Settings, ToolName };

type ToolOf<Name extends ToolName> = Awaited<ReturnType<(typeof TOOLS)[Name]>>;
export type Arguments<Name extends ToolName> = z.input<z.ZodObject<ToolOf<Name>["input"]>>;
export type Success<Name extends ToolName> = { success: true } & z.output<z.ZodObject<ToolOf<Name>["output"]>>;
export type Result<Name extends ToolName> = Success<Name> | FailureResult;

/** Calls a tool by name. It never rejects: look at `success`. */
export function call<Name extends ToolName>(
  name: Name,
  args: Arguments<Name>,
  settings: Settings = {},
): Promise<Result<Name>> {
  return callTool(name, args, () => createContext(settings)) as Promise<Result<Name>>;
}

export function toolFunction<Name extends ToolName>(name: Name) {
  return (args: Arguments<Name>, settings?: Settings): Promise<Result<Name>> => call(name, args, settings);
}

// One line a tool: export const validate = toolFunction("validate");
