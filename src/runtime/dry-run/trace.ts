import type { Json } from "../values/data.js";

/** A value as it travels in results and inputs. A list's content is an array. */
export interface Envelope {
  readonly concept: string;
  readonly content: Json;
}

/** One run of one pipe. Controllers come before the pipes that they call. */
export interface TraceStep {
  readonly pipe_ref: string;
  readonly pipe_type: string;
  /** 0 for the pipe that was asked for. */
  readonly depth: number;
  status: "done" | "skipped" | "absent" | "failed";
  /** The name that its caller stores the output under. */
  result?: string;
  /** The output's concept, with `[N]` after a list. */
  output?: string;
  /** What the dry run decided here, such as a condition's outcome. */
  note?: string;
  /** Rendered templates by key, when they are asked for. */
  prompts?: Record<string, string>;
}

export interface PipeEvent {
  readonly run_id: string;
  readonly dry_run: boolean;
  readonly pipe_ref: string;
  /** The pipes that lead here, outermost first, this one last. */
  readonly pipe_path: readonly string[];
}

/** Told of each pipe of a run. One that throws never fails the run. */
export interface Observer {
  before?(event: PipeEvent): unknown;
  success?(event: PipeEvent & { readonly output?: Envelope | undefined }): unknown;
  failure?(event: PipeEvent & { readonly error: { readonly code: string; readonly message: string } }): unknown;
}
