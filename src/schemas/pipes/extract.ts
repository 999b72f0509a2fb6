import { flag, integer, integerFrom } from "../building-blocks.js";
import { modelChoice, pipeShape } from "./common.js";

export const extractShape = pipeShape("PipeExtract", {
  model: modelChoice({
    max_nb_images: integerFrom(0).optional(),
    image_min_size: integerFrom(0).optional(),
  }).optional(),
  max_page_images: integer.optional(),
  page_image_captions: flag.optional(),
  page_views: flag.optional(),
  page_views_dpi: integer.optional(),
  render_js: flag.optional(),
  include_raw_html: flag.optional(),
});
