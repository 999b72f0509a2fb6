import { z } from "zod/v3";
import type { LiveOutcome } from "./run-live.js";

/** The fields of `run`'s result that only a live run has. */
export const liveShape = {
  run_id: z.string().optional(),
  state: z.string().optional().describe("Of a live run; COMPLETED once it has its output"),
  usage: z
    .object({
      input_tokens: z.number(),
      output_tokens: z.number(),
      pages: z.number().optional(),
      cost_usd: z.number().optional(),
    })
    .optional(),
  output_files: z.array(z.string()).optional().describe("The files that a live run made"),
  retry_after_seconds: z.number().optional(),
  degraded: z.boolean().optional(),
  notes: z.array(z.string()).optional(),
};

const DEGRADED = "The runner cannot reach its back end, so this state is the last that it knew. Ask again later.";

export function liveFields(outcome: LiveOutcome) {
  const notes = outcome.notes.length > 0 ? outcome.notes : undefined;
  if (!("answer" in outcome)) {
    const { runId, state, retryAfter, degraded } = outcome;
    const doubt = degraded ? { degraded, notes: [DEGRADED] } : { notes };
    return { run_id: runId, state, retry_after_seconds: retryAfter, ...doubt };
  }
  const { usage, runId, files } = outcome.answer;
  return { run_id: runId, state: "COMPLETED", usage, output_files: files?.length ? [...files] : undefined, notes };
}
