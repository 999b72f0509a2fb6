import { z } from "zod/v3";
import { anyValue, type Fields, filledText, scalar, table, text, textOrTable } from "./building-blocks.js";

const numeric = scalar("a number", (value) =>
  typeof value === "bigint" || typeof value === "number" ? value : undefined,
);

/** What standard 9.2 lets a field or an input say of its value. Whether each applies there is checked later. */
export const factsShape = {
  minimum: numeric.optional(),
  exclusive_minimum: numeric.optional(),
  maximum: numeric.optional(),
  exclusive_maximum: numeric.optional(),
  min_length: numeric.optional(),
  max_length: numeric.optional(),
  pattern: text.optional(),
  format: text.optional(),
  unit: text.optional(),
  aggregate: text.optional(),
  examples: z.array(anyValue).optional(),
};

export type FactsBlueprint = Fields<typeof factsShape>;
export type FactKey = keyof typeof factsShape;
export const FACT_KEYS = Object.keys(factsShape) as readonly FactKey[];

/** The words that a person reads in place of a choice or an outcome. */
export const labelShape = {
  label: filledText.optional(),
  description: filledText.optional(),
  tone: z.enum(["positive", "caution", "negative", "neutral"]).optional(),
};

export const optionShape = { value: filledText, ...labelShape };
export const choicesSchema = z.array(textOrTable(table(optionShape)));
export type Choices = z.output<typeof choicesSchema>;

export const choiceValues = (choices: Choices = []): string[] =>
  choices.map((choice) => (typeof choice === "string" ? choice : choice.value));
