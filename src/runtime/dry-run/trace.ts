import type { Json } from "../concepts/data.js";

/** A value as it travels in results and inputs. A list's content is an array. */
export interface Envelope {
  readonly concept: string;
  readonly content: Json;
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
