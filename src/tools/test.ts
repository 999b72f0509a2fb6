import { z } from "zod/v3";
import { locationSchema } from "../schemas/results.js";
import { freeObject, methodShape } from "./method.js";
import { defineTool } from "./tool.js";

const { pipe: _, ...sourceShape } = methodShape;

const testInput = {
  ...sourceShape,
  cases: z.array(freeObject).min(1).optional().describe("Run these in place of the files'"),
  filter: z.string().optional().describe("Only cases with this in their name"),
  generate: z.boolean().optional().describe("First write or refresh cases for every pipe and outcome"),
  save: z.boolean().optional().describe("Add cases to cases.test.toml"),
};

const tallySchema = z.object({ covered: z.number(), total: z.number() });

const gapSchema = z.object({
  pipe_ref: z.string(),
  outcome: z.string().optional().describe("A key of outcomes, or default_outcome"),
  location: locationSchema,
  reason: z.string().optional(),
});

const output = {
  passed: z.number(),
  failed: z.number().describe("Above 0, the result is a failure with these same fields"),
  failures: z.array(
    z.object({
      name: z.string(),
      location: locationSchema,
      message: z.string(),
      expected: z.unknown(),
      actual: z.unknown(),
      diff: z.string().optional(),
    }),
  ),
  failures_omitted: z.number().optional(),
  coverage: z.object({
    pipes: tallySchema,
    outcomes: tallySchema,
    uncovered: z.array(gapSchema),
    uncovered_omitted: z.number().optional(),
  }),
  cases: z
    .array(z.object({ name: z.string(), location: locationSchema, passed: z.boolean() }))
    .optional()
    .describe("From the command and the library"),
  generated: z.object({ cases: z.number(), unreached: z.array(gapSchema) }).optional(),
  changed_files: z.array(z.string()).optional(),
  files: z.record(z.string()).optional().describe("The changed files of an inline method"),
};

export type TestArguments = z.output<z.ZodObject<typeof testInput>>;
export type TestReport = z.output<z.ZodObject<typeof output>>;

export const testTool = defineTool({
  name: "test",
  description:
    "Test a method by dry runs: the cases in its *.test.toml files. Generate before a change, and test after it. A case is {name, pipe, inputs, mock_* as for run, expect: {ran, not_ran, steps, model_calls, models, prompts: {pipe: [words]}, assert: [Jinja], output, error}}. Returns failures and coverage.",
  input: testInput,
  output,
  effects: { writes: true, destructive: false, openWorld: false },
  handler: async (args, context) => (await import("./test-run.js")).runTests(args, context),
});
