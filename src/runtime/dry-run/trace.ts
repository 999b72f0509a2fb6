import { z } from "zod/v3";
import { traceStepSchema } from "../../schemas/results.js";
import type { Json } from "../concepts/data.js";

/** Only a dry run knows each step's model. */
export const dryStepSchema = traceStepSchema.extend({
  model: z.string().optional().describe("As the pipe writes it, or the deck's default"),
  model_to_structure: z.string().optional().describe("That of a second call, which structures a draft"),
});

export type DryStep = z.infer<typeof dryStepSchema>;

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
