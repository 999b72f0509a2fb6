import { z } from "zod/v3";
import { flag, integer, integerFrom, scalar, text } from "../building-blocks.js";
import { modelChoice, pipeShape } from "./common.js";

const isoDate = scalar('a date in quotes, as "2026-01-31"', (value) =>
  typeof value === "string" && /^\d{4}-\d\d-\d\d$/.test(value) ? value : undefined,
);

export const searchShape = pipeShape("PipeSearch", {
  model: modelChoice({
    include_images: flag.optional(),
    include_inline_citations: flag.optional(),
    max_results: integerFrom(1).optional(),
  }).optional(),
  prompt: text,
  include_images: flag.optional(),
  max_results: integer.optional(),
  from_date: isoDate.optional(),
  to_date: isoDate.optional(),
  include_domains: z.array(text).optional(),
  exclude_domains: z.array(text).optional(),
});
