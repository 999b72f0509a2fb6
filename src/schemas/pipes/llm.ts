import { z } from "zod/v3";
import { text, textOrTable } from "../building-blocks.js";
import { llmChoiceSchema, pipeShape, tagStyleSchema, templatingStyleSchema } from "./common.js";

export const llmShape = pipeShape("PipeLLM", {
  model: llmChoiceSchema.optional(),
  model_to_structure: llmChoiceSchema.optional(),
  structuring_method: z.enum(["direct", "preliminary_text"]).optional(),
  templating_style: textOrTable(templatingStyleSchema, tagStyleSchema).optional(),
  system_prompt: text.optional(),
  prompt: text.optional(),
});
