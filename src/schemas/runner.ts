import { z } from "zod/v3";

/** What runners answer. They may say more, and a part that is not as expected is passed over. */
const optional = <Schema extends z.ZodTypeAny>(schema: Schema) => schema.optional().catch(undefined);

export const problemSchema = z.object({
  code: z.string(),
  title: optional(z.string()),
  detail: optional(z.string()),
  domain: optional(z.string()),
  retry: optional(z.string()),
  next_step: optional(z.object({ detail: z.string() })),
  location: optional(z.object({ pipe: optional(z.string()), path: optional(z.array(z.string())) })),
  errors: optional(z.array(z.object({ code: z.string(), detail: optional(z.string()) }))),
});

export const memorySchema = z.object({
  root: z.record(z.object({ stuff_code: optional(z.string()), concept: z.string(), content: z.unknown() })),
  aliases: z.record(z.string()).catch({}),
});

export const cliAnswerSchema = z.object({
  working_memory: memorySchema,
  cost_report: optional(
    z.object({
      total_cost: optional(z.number()),
      by_model: z.array(
        z.object({
          model_type: optional(z.string()),
          nb_tokens_input: z.number().catch(0),
          nb_tokens_output: z.number().catch(0),
        }),
      ),
    }),
  ),
});

/** `digest` is the value's `stuff_code` in the memory. `multiplicity` is null for one value. */
const valueSchema = z.object({ digest: optional(z.string()), multiplicity: z.unknown(), data: z.unknown() });

const usageSchema = z.object({
  model_type: optional(z.string()),
  nb_tokens_by_category: z.record(z.number()).catch({}),
  cost: optional(z.number()),
});

export const traceEventSchema = z.object({
  event_kind: z.string(),
  pipeline_run_id: optional(z.string()),
  path: z.string().catch(""),
  pipe_ref: optional(z.string()),
  pipe_type: optional(z.string()),
  input_specs: optional(z.array(valueSchema)),
  output_spec: optional(valueSchema),
  tokens_usage: optional(usageSchema),
  error: optional(problemSchema),
});

const pipeOutputSchema = z.object({
  working_memory: optional(memorySchema),
  graph_spec: optional(
    z.object({
      nodes: z.array(
        z.object({
          path: z.string(),
          pipe_code: z.string(),
          domain_code: optional(z.string()),
          pipe_type: optional(z.string()),
          status: optional(z.string()),
          io: optional(z.object({ inputs: optional(z.array(valueSchema)), outputs: z.array(valueSchema) })),
        }),
      ),
    }),
  ),
  tokens_usages: optional(z.array(usageSchema)),
});

/** The answer to `execute`, to `start`, and to a question about a run. */
export const httpAnswerSchema = pipeOutputSchema.extend({
  pipeline_run_id: optional(z.string()),
  state: optional(z.string()),
  status: optional(z.string()),
  degraded: optional(z.boolean()),
  main_stuff_name: optional(z.string()),
  main_stuff: z.unknown(),
  pipe_output: optional(pipeOutputSchema),
  error: optional(problemSchema),
});

export type Problem = z.infer<typeof problemSchema>;
export type RunnerMemory = z.infer<typeof memorySchema>;
export type HttpAnswer = z.infer<typeof httpAnswerSchema>;
export type CliAnswer = z.infer<typeof cliAnswerSchema>;
export type TraceEvent = z.infer<typeof traceEventSchema>;
export type RunnerValue = z.infer<typeof valueSchema>;
