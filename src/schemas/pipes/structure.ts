import { integerFrom, table, text } from "../building-blocks.js";
import { llmChoiceSchema, pipeShape } from "./common.js";
import { definePipe } from "./traits.js";

const shape = pipeShape("PipeStructure", {
  model: llmChoiceSchema.optional(),
  table: text.optional(),
  sheet_range: table({ sheet: text.optional(), header_row: integerFrom(1).optional() }).optional(),
  row_field: text.optional(),
});

export const structurePipe = definePipe(shape, {
  label: "structure",
  modelType: "llm",
  modelKeys: ["model"],
  templates: () => [],
  construct: () => undefined,
  wiring: () => undefined,
  inheritsSystemPrompt: false,
  attaches: [],
  reader: undefined,
  hasStrictTemplates: false,
  takesOneInput: true,
  givesOneValue: false,
  outputNative: undefined,
  describesOutput: true,
  mainKeys: "",
  summary: "Has a model turn exactly one Text input into a structure. It takes no prompt.",
  example: {
    pipe_code: "structure_review",
    description: "Turn notes into a review",
    inputs: { text: "Text" },
    output: "Review",
  },
});
