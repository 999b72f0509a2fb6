import { z } from "zod/v3";
import {
  anyValue,
  either,
  entries,
  filledText,
  type Schema,
  scalar,
  table,
  text,
  textOrTable,
} from "./building-blocks.js";
import { stepSchema } from "./pipes/common.js";
import { isTable, type TomlTable } from "./toml.js";

const MOST_ITEMS = 100_000;

const freeTable = scalar<TomlTable>("a table", (value) => (isTable(value) ? value : undefined));

const count = (most: number): Schema<number> =>
  scalar(`a whole number from 0 to ${most}`, (value) =>
    typeof value === "bigint" && value >= 0 && value <= most ? Number(value) : undefined,
  );

/** Words to find in a pipe's prompts, or all its prompts by key. */
const promptsSchema = either<string[] | Map<string, string>>(
  "words, a list of them, or a table of whole prompts",
  (value) => {
    if (typeof value === "string") return filledText.transform((words) => [words]);
    if (Object.keys(value ?? {}).length === 0) return undefined;
    return isTable(value) ? entries(text) : z.array(filledText);
  },
);

const expectSchema = table({
  ran: z.array(filledText).optional(),
  not_ran: z.array(filledText).optional(),
  steps: z.array(filledText).optional(),
  wiring: entries(z.array(stepSchema).min(1)).optional(),
  model_calls: count(Number.MAX_SAFE_INTEGER).optional(),
  models: entries(
    textOrTable(table({ model: anyValue.optional(), model_to_structure: anyValue.optional() })),
  ).optional(),
  prompts: entries(promptsSchema).optional(),
  assert: z.array(filledText).optional(),
  output: anyValue.optional(),
  error: filledText.optional(),
});

export const testCaseSchema = table({
  name: filledText,
  generated: text.optional(),
  pipe: filledText.optional(),
  inputs: freeTable.optional(),
  mock_inputs: z.boolean().optional(),
  mock_outputs: freeTable.optional(),
  mock_calls: freeTable.optional(),
  mock_items: count(MOST_ITEMS).optional(),
  expect: expectSchema.optional(),
});

export const testFileSchema = table({ case: z.array(anyValue).optional() });

export type Expectations = z.output<typeof expectSchema>;
export type CaseFields = z.output<typeof testCaseSchema>;

/** TOML has no null, so a test file writes it as this table. */
export const NULL_TABLE: TomlTable = { null: true };

export const isNullTable = (value: unknown): boolean =>
  isTable(value) && value.null === true && Object.keys(value).length === 1;
