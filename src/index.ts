import type { z } from "zod/v3";
import type { FailureResult, Item } from "./schemas/results.js";
import type { BriefItem } from "./tools/brief.js";
import { type Settings as AllSettings, createContext } from "./tools/context.js";
import { callTool, dispatch, failureResult } from "./tools/dispatch.js";
import type { fmtTool } from "./tools/fmt.js";
import type { TOOLS, ToolName } from "./tools/table.js";

export type { Observer, PipeEvent } from "./runtime/dry-run/trace.js";
export type { FailureResult, Item, Location } from "./schemas/results.js";
export type { ToolName };

/** A program asks for `brief` call by call, as it changes the type of the result. */
export type Settings = Omit<AllSettings, "brief">;

type ToolOf<Name extends ToolName> = Awaited<ReturnType<(typeof TOOLS)[Name]>>;
export type Arguments<Name extends ToolName> = z.input<z.ZodObject<ToolOf<Name>["input"]>>;
export type Success<Name extends ToolName> = { success: true } & z.output<z.ZodObject<ToolOf<Name>["output"]>>;
export type Result<Name extends ToolName> = Success<Name> | FailureResult;

type Text = "diff" | "files";
type Shortened<Field> = Field extends Item[] ? BriefItem[] : Field extends { warnings: Item[] } ? Brief<Field> : Field;
/** A result with `brief: true`: the text of a change, and a hint that repeats, may be missing. */
export type Brief<Full> = Full extends unknown
  ? { [Key in keyof Full as Exclude<Key, Text>]: Shortened<Full[Key]> } & Partial<Pick<Full, Text & keyof Full>>
  : never;

/** Calls a tool by name. It never rejects: look at `success`. */
export function call<Name extends ToolName>(
  name: Name,
  args: Arguments<Name> & { brief: true },
  settings?: Settings,
): Promise<Brief<Result<Name>>>;
export function call<Name extends ToolName>(
  name: Name,
  args: Arguments<Name>,
  settings?: Settings,
): Promise<Result<Name>>;
export function call(name: ToolName, args: unknown, settings: Settings = {}): Promise<unknown> {
  return callTool(name, args, () => createContext(settings));
}

export interface ToolFunction<Name extends ToolName> {
  (args: Arguments<Name> & { brief: true }, settings?: Settings): Promise<Brief<Result<Name>>>;
  (args: Arguments<Name>, settings?: Settings): Promise<Result<Name>>;
}

function toolFunction<Name extends ToolName>(name: Name): ToolFunction<Name> {
  return ((args: Arguments<Name>, settings?: Settings) => call(name, args, settings)) as ToolFunction<Name>;
}

export const guide = toolFunction("guide");
export const concept = toolFunction("concept");
export const pipe = toolFunction("pipe");
export const assemble = toolFunction("assemble");
export const validate = toolFunction("validate");
export const inputs = toolFunction("inputs");
export const run = toolFunction("run");
export const test = toolFunction("test");
export const models = toolFunction("models");
export const fix = toolFunction("fix");
export const edit = toolFunction("edit");
export const graph = toolFunction("graph");
export const types = toolFunction("types");
export const methods = toolFunction("methods");
/** The `package` tool, whose own name JavaScript reserves. */
export const pkg = toolFunction("package");
export { pkg as package };

export type FmtArguments = z.input<z.ZodObject<typeof fmtTool.input>>;
export type FmtResult = ({ success: true } & z.output<z.ZodObject<typeof fmtTool.output>>) | FailureResult;

/** Formats files or a text, as `mthds-mcp fmt` does. It never rejects: look at `success`. */
export function fmt(args: FmtArguments, settings: Settings = {}): Promise<FmtResult> {
  const result = import("./tools/fmt.js").then((tools) => dispatch(tools.fmtTool, args, createContext(settings)));
  return result.catch(failureResult) as Promise<FmtResult>;
}
