import { z } from "zod/v3";
import { text } from "../building-blocks.js";
import { modelChoice, pipeShape } from "./common.js";
import { definePipe } from "./traits.js";

const shape = pipeShape("PipeDocGen", {
  format: z.enum(["pdf", "xlsx", "docx", "pptx"]),
  model: modelChoice({}).optional(),
  filename: text.optional(),
  template_file: text.optional(),
  template: text.optional(),
});

export const docGenPipe = definePipe(shape, {
  label: "document",
  modelType: "doc_gen",
  modelKeys: ["model"],
  templates: (pipe) => [
    { source: pipe.filename, path: ["filename"], style: "basic" },
    { source: pipe.template, path: ["template"], style: "basic", category: "html" },
  ],
  construct: () => undefined,
  wiring: () => undefined,
  inheritsSystemPrompt: false,
  attaches: [],
  reader: undefined,
  hasStrictTemplates: true,
  takesOneInput: false,
  givesOneValue: true,
  outputNative: "Document",
  describesOutput: false,
  mainKeys: "format",
  summary: 'Lays its inputs out as a `Document`. The stock runtime prints only `format = "pdf"`, with no template.',
  example: {
    pipe_code: "print_review",
    description: "Print a review",
    inputs: { review: "Review" },
    output: "Document",
    format: "pdf",
  },
});
