import { z } from "zod/v3";
import { text } from "../building-blocks.js";
import { modelChoice, pipeShape } from "./common.js";

export const docGenShape = pipeShape("PipeDocGen", {
  format: z.enum(["pdf", "xlsx", "docx", "pptx"]),
  model: modelChoice({}).optional(),
  filename: text.optional(),
  template_file: text.optional(),
  template: text.optional(),
});
