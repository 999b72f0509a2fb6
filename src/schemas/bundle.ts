import { anyValue, entries, table, text } from "./building-blocks.js";

/** Concepts and pipes are checked one by one, so that a bad one hides no other. */
export const bundleShape = {
  domain: text,
  description: text.optional(),
  system_prompt: text.optional(),
  main_pipe: text.optional(),
  source: text.optional(),
  concept: entries(anyValue).optional(),
  pipe: entries(anyValue).optional(),
};

export const bundleSchema = table(bundleShape);
