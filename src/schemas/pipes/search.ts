import { z } from "zod/v3";
import { flag, integer, scalar, strictFlag, strictInteger, text } from "../building-blocks.js";
import { modelChoice, pipeShape } from "./common.js";
import { definePipe } from "./traits.js";

const isoDate = scalar('a date in quotes, as "2026-01-31"', (value) =>
  typeof value === "string" && /^\d{4}-\d\d-\d\d$/.test(value) ? value : undefined,
);

export const searchChoiceSchema = modelChoice({
  include_images: strictFlag.optional(),
  include_inline_citations: strictFlag.optional(),
  max_results: strictInteger(1).optional(),
});

const shape = pipeShape("PipeSearch", {
  model: searchChoiceSchema.optional(),
  prompt: text,
  include_images: flag.optional(),
  max_results: integer.optional(),
  from_date: isoDate.optional(),
  to_date: isoDate.optional(),
  include_domains: z.array(text).optional(),
  exclude_domains: z.array(text).optional(),
});

export const searchPipe = definePipe(shape, {
  label: "web search",
  modelType: "search",
  modelKeys: ["model"],
  templates: (pipe) => [{ source: pipe.prompt, path: ["prompt"], style: "basic" }],
  construct: () => undefined,
  wiring: () => undefined,
  inheritsSystemPrompt: false,
  attaches: [],
  reader: "prompt",
  hasStrictTemplates: false,
  takesOneInput: false,
  givesOneValue: false,
  outputNative: undefined,
  describesOutput: false,
  mainKeys: "prompt",
  summary: 'Searches the web, and gives a `SearchResult` with its sources. Dates are strings, as "2026-01-31".',
  example: {
    pipe_code: "find_news",
    description: "Search the web",
    inputs: { text: "Text" },
    output: "SearchResult",
    prompt: "What is new about $text?",
  },
});
