import { z } from "zod/v3";

export const locationSchema = z.object({ file: z.string(), line: z.number(), column: z.number() });

/** One error or warning, as results show it. */
export const itemSchema = z.object({
  code: z.string(),
  error_type: z.string(),
  pipe_code: z.string().optional(),
  concept_code: z.string().optional(),
  message: z.string(),
  hint: z.string(),
  suggestions: z.array(z.string()).optional(),
  path: z.string().optional().describe("In a spec, the key at fault"),
  location: locationSchema,
  other_location: locationSchema.optional(),
  example: z.record(z.unknown()).optional().describe("Arguments with which `run`, given `mock_inputs` too, fails here"),
  fix: z.object({ id: z.string(), description: z.string(), safe: z.boolean() }).optional(),
});

export const envelopeSchema = z.object({ concept: z.string(), content: z.unknown() });

/** One run of one pipe. Controllers come before the pipes that they call. */
export const traceStepSchema = z.object({
  pipe_ref: z.string(),
  pipe_type: z.string(),
  depth: z.number().describe("0 for the pipe that was asked for"),
  status: z.enum(["done", "skipped", "absent", "failed"]),
  result: z.string().optional().describe("The name that its caller stores the output under"),
  output: z.string().optional().describe("The output's concept, with [N] after a list"),
  note: z.string().optional().describe("What the dry run decided here, such as a condition's outcome"),
  prompts: z.record(z.string()).optional().describe("Rendered templates by key, with with_prompts"),
});

export const warningsShape = {
  warnings: z.array(itemSchema),
  /** How many were left out of a long list. */
  warnings_omitted: z.number().optional(),
};

export const verdictShape = {
  is_valid: z.boolean(),
  is_runnable: z.boolean().optional(),
  validated_pipes: z.array(z.object({ pipe_code: z.string(), pipe_ref: z.string(), status: z.string() })).optional(),
  validated_pipes_omitted: z.number().optional(),
  total_pipes: z.number().optional(),
  pending_signatures: z.array(z.string()).optional(),
  validation_errors: z.array(itemSchema).optional(),
  validation_errors_omitted: z.number().optional(),
  ...warningsShape,
};

export const verdictSchema = z.object(verdictShape);

/** What every failure has. Some kinds add fields, such as `pipe_stack`. */
export const failureSchema = z.object({
  success: z.literal(false),
  error: z.literal(true),
  error_type: z.string(),
  error_domain: z.enum(["input", "config", "runtime"]),
  retryable: z.boolean(),
  message: z.string(),
  hint: z.string(),
});

export type Location = z.infer<typeof locationSchema>;
export type Item = z.infer<typeof itemSchema>;
export type VerdictResult = z.infer<typeof verdictSchema>;
export type FailureResult = z.infer<typeof failureSchema> & Partial<VerdictResult> & Record<string, unknown>;
export type TraceStep = z.infer<typeof traceStepSchema>;
