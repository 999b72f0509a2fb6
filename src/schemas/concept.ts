import { z } from "zod/v3";
import { anyValue, entries, type Fields, flag, table, text, textOrTable } from "./building-blocks.js";
import { choicesSchema, factsShape } from "./facts.js";

export const FIELD_TYPES = [
  "text",
  "integer",
  "number",
  "boolean",
  "date",
  "datetime",
  "time",
  "list",
  "dict",
  "concept",
] as const;

export type FieldType = (typeof FIELD_TYPES)[number];

export const hintsSchema = entries(text);

/** Here and in every shape, keys stand in the order that people write them. */
export const fieldShape = {
  type: z.enum(FIELD_TYPES).optional(),
  item_type: text.optional(),
  item_concept_ref: text.optional(),
  concept_ref: text.optional(),
  key_type: text.optional(),
  value_type: text.optional(),
  choices: choicesSchema.optional(),
  description: text,
  required: flag.optional(),
  default_value: anyValue.optional(),
  ...factsShape,
  hints: hintsSchema.optional(),
};

export const fieldSchema = textOrTable(table(fieldShape));

export const conceptShape = {
  description: text,
  refines: text.optional(),
  unit: factsShape.unit,
  hints: hintsSchema.optional(),
  source: text.optional(),
  /** A string names a Python class. Fields are checked one by one, so that one bad field hides no other. */
  structure: textOrTable(entries(anyValue)).optional(),
};

export const conceptSchema = textOrTable(table(conceptShape));

export type FieldBlueprint = Fields<typeof fieldShape>;

/** Choices are texts, whatever type the field declares beside them. */
export const hasMistypedChoices = ({ type = "text", choices = [] }: FieldBlueprint): boolean =>
  choices.length > 0 && type !== "text";
