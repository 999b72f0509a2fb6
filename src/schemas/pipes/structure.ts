import { integerFrom, table, text } from "../building-blocks.js";
import { llmChoiceSchema, pipeShape } from "./common.js";

export const structureShape = pipeShape("PipeStructure", {
  model: llmChoiceSchema.optional(),
  table: text.optional(),
  sheet_range: table({ sheet: text.optional(), header_row: integerFrom(1).optional() }).optional(),
  row_field: text.optional(),
});
