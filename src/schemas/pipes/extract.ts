import { flag, integer, strictInteger } from "../building-blocks.js";
import { modelChoice, pipeShape } from "./common.js";
import { definePipe } from "./traits.js";

export const extractChoiceSchema = modelChoice({
  max_nb_images: strictInteger(0).optional(),
  image_min_size: strictInteger(0).optional(),
});

const shape = pipeShape("PipeExtract", {
  model: extractChoiceSchema.optional(),
  max_page_images: integer.optional(),
  page_image_captions: flag.optional(),
  page_views: flag.optional(),
  page_views_dpi: integer.optional(),
  render_js: flag.optional(),
  include_raw_html: flag.optional(),
});

export const extractPipe = definePipe(shape, {
  label: "extract",
  modelType: "extract",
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
  describesOutput: false,
  mainKeys: "",
  summary: "Reads one Document or Image into `Page[]`. `page_views = true` adds a picture of each page of a document.",
  example: {
    pipe_code: "read_pages",
    description: "Read a document's pages",
    inputs: { document: "Document" },
    output: "Page[]",
  },
});
