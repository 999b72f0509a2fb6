import { z } from "zod/v3";
import {
  either,
  entries,
  type Fields,
  filledText,
  flag,
  integer,
  type Schema,
  scalar,
  table,
  text,
  textOrTable,
} from "../building-blocks.js";
import { hintsSchema } from "../concept.js";
import { choicesSchema, factsShape } from "../facts.js";
import { isTable } from "../toml.js";

const slotShape = {
  concept: text,
  description: filledText.optional(),
  choices: choicesSchema.optional(),
  ...factsShape,
  hints: hintsSchema.optional(),
};

export type InputTable = Fields<typeof slotShape>;

/** What standard 9.2 adds to every pipe but a signature. */
const presentationShape = {
  activity: scalar("one line that is not empty", (value) =>
    typeof value === "string" && value.trim() !== "" && !/[\r\n]/.test(value) ? value : undefined,
  ).optional(),
  output_filename: filledText.optional(),
};

/** The keys that every pipe has, signatures included. */
export const contractShape = {
  description: text,
  inputs: entries(textOrTable(table(slotShape))).optional(),
  output: text,
  source: text.optional(),
};

export function pipeShape<Type extends string, Shape extends z.ZodRawShape>(
  type: Type,
  shape: Shape,
): { type: z.ZodLiteral<Type> } & typeof contractShape & typeof presentationShape & Shape {
  return { type: z.literal(type), ...contractShape, ...presentationShape, ...shape };
}

/** A model reference, or a table of inline settings. */
export function modelChoice<Shape extends z.ZodRawShape>(
  settings: Shape,
): Schema<
  string | z.output<z.ZodObject<{ model: Schema<string>; description: z.ZodOptional<Schema<string>> } & Shape>>
> {
  return textOrTable(table({ model: text, description: text.optional(), ...settings }));
}

export function orAuto(schema: Schema<number>): Schema<number | "auto"> {
  return either<number | "auto">('a whole number or "auto"', (value) =>
    value === "auto" ? z.literal("auto") : value === undefined || isTable(value) ? undefined : schema,
  );
}

export const tagStyleSchema = z.enum(["no_tag", "ticks", "xml", "square_brackets"]);

export const templatingStyleSchema = table({
  tag_style: tagStyleSchema,
  text_format: z.enum(["plain", "markdown", "html", "json"]).optional(),
});

// @quirk strict-model-numbers: Unlike most settings, the reference takes no text for `temperature` or `max_tokens`.
const temperature = scalar("a number from 0 to 1", (value) => {
  const parsed = typeof value === "number" || typeof value === "bigint" ? Number(value) : Number.NaN;
  return parsed >= 0 && parsed <= 1 ? parsed : undefined;
});
const tokenCount = scalar("a whole number of at least 1", (value) =>
  typeof value === "bigint" && value > 0 ? Number(value) : undefined,
);

export const llmChoiceSchema = modelChoice({
  temperature,
  max_tokens: orAuto(tokenCount).optional(),
  image_detail: z.enum(["high", "low", "auto"]).optional(),
  reasoning_effort: z.enum(["none", "minimal", "low", "medium", "high", "xhigh", "max"]).optional(),
  reasoning_budget: tokenCount.optional(),
});

export type ModelKey = "model" | "model_to_structure";
export type LlmSettings = Exclude<z.output<typeof llmChoiceSchema>, string>;

/** What a pipe of any type has under a `ModelKey`. */
export type ModelChoice = string | (Partial<LlmSettings> & { readonly model: string });

export const modelReferenceOf = (choice: ModelChoice): string => (typeof choice === "string" ? choice : choice.model);

/** A step of a sequence or a branch of a parallel. Which keys go together is a rule with a code of its own. */
export const stepShape = {
  pipe: text.optional(),
  from: text.optional(),
  batch_over: text.optional(),
  batch_as: text.optional(),
  nb_output: integer.optional(),
  multiple_output: flag.optional(),
  result: text.optional(),
};

export const stepSchema = table(stepShape);
export type Step = z.output<typeof stepSchema>;
export const STEP_KEYS = Object.keys(stepShape) as (keyof Step)[];
