import type { z } from "zod/v3";
import type { Observer } from "../runtime/dry-run/trace.js";
import type { Workspace } from "../runtime/workspace/workspace.js";

/** What the operator, the host or the calling program decided; the same for every tool. */
export interface ToolContext {
  readonly workspace: Workspace;
  /** The default of the `legacy` argument. */
  readonly legacy: boolean;
  /** The default of the `brief` argument. */
  readonly brief?: boolean | undefined;
  /** `pipelex` or a URL. Undefined keeps live runs off. */
  readonly runner?: string | undefined;
  /** Set by the server, whose replies must stay small enough to send. */
  readonly cutsResults?: boolean | undefined;
  /** Set where the host shows MCP Apps. Takes data for the page, which the model is not shown. */
  readonly toApp?: ((meta: object) => void) | undefined;
  readonly observers: readonly Observer[];
  /** For a child process or a request. Work that only computes and writes is stopped without it. */
  readonly signal?: AbortSignal | undefined;
  readonly progress?: ((message: string) => void) | undefined;
}

export interface Tool<Input extends z.ZodRawShape = z.ZodRawShape, Output extends z.ZodRawShape = z.ZodRawShape> {
  readonly name: string;
  readonly description: string;
  readonly input: Input;
  /** The fields of a success, beside `success`. */
  readonly output: Output;
  readonly effects: { readonly writes: boolean; readonly destructive: boolean; readonly openWorld: boolean };
  /** Fails by throwing a `Failure`. */
  handler(
    args: z.output<z.ZodObject<Input>>,
    context: ToolContext,
  ): z.output<z.ZodObject<Output>> | Promise<z.output<z.ZodObject<Output>>>;
}

export function defineTool<Input extends z.ZodRawShape, Output extends z.ZodRawShape>(
  tool: Tool<Input, Output>,
): Tool<Input, Output> {
  return tool;
}
