import { z } from "zod/v3";
import { text, textOrTable } from "../building-blocks.js";
import { llmChoiceSchema, pipeShape, tagStyleSchema, templatingStyleSchema } from "./common.js";
import { definePipe } from "./traits.js";

const shape = pipeShape("PipeLLM", {
  model: llmChoiceSchema.optional(),
  model_to_structure: llmChoiceSchema.optional(),
  structuring_method: z.enum(["direct", "preliminary_text"]).optional(),
  templating_style: textOrTable(templatingStyleSchema, tagStyleSchema).optional(),
  system_prompt: text.optional(),
  prompt: text.optional(),
});

export const llmPipe = definePipe(shape, {
  label: "language model",
  modelType: "llm",
  modelKeys: ["model", "model_to_structure"],
  templates: (pipe) => [
    { source: pipe.system_prompt, path: ["system_prompt"], style: "prompt" },
    { source: pipe.prompt, path: ["prompt"], style: "prompt" },
  ],
  construct: () => undefined,
  wiring: () => undefined,
  inheritsSystemPrompt: true,
  attaches: ["Image", "Document"],
  reader: "prompt",
  hasStrictTemplates: false,
  takesOneInput: false,
  givesOneValue: false,
  outputNative: undefined,
  describesOutput: true,
  mainKeys: "prompt, model",
  summary:
    "Asks a language model for text or for a structure. The prompt reads every input. It can be shown images and documents, and cannot output an image.",
  example: {
    pipe_code: "review_text",
    description: "Review a text",
    inputs: { text: "Text" },
    output: "Review",
    model: "$writing-factual",
    prompt: "Review this text:\n\n@text",
  },
});
