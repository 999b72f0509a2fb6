import { bundle, judge, llm, operator } from "../../support/methods.js";
import { refused, valid } from "../case.js";

const asking = (settings) =>
  bundle({ a: llm({}, "Text", { model: { model: "gpt-4o", temperature: 1, ...settings } }) });
const drawing = (settings) => bundle({ a: operator("PipeImgGen", {}, "Image", { prompt: "A kite", ...settings }) });
const WIDE = { aspect_ratio: "landscape_16_9" };

export default {
  "pipe-category-ignored": [valid(bundle({ a: llm({}, "Text", { pipe_category: "PipeOperator" }) }))],
  "strict-model-numbers": [
    refused("invalid_value", asking({ temperature: "0.5" })),
    refused("invalid_value", asking({ max_tokens: "100" })),
    valid(asking({ temperature: 0.5, max_tokens: 100 })),
  ],
  "inline-models-checked-late": [
    valid(asking({ model: "no-such-model" })),
    refused(
      "unknown_model",
      bundle({ a: operator("PipeSearch", {}, "SearchResult", { prompt: "Kites", model: { model: "no-such-model" } }) }),
    ),
  ],
  "only-judge-attachments-checked": [
    refused("model_capability_unsupported", bundle({ a: judge({ d: "Document" }, "YesNo") })),
    valid(bundle({ a: judge({ r: "SearchResult" }, "YesNo", { prompt: "$r.sources" }) })),
  ],
  "image-shapes": [
    refused("image_shape_unsupported", drawing({ model: "$gen-image-fast", ...WIDE })),
    valid(drawing({ model: "$gen-image-fast", aspect_ratio: "square" })),
  ],
  "no-model-no-shape-check": [
    valid(drawing({ size: "7x7" })),
    refused("image_shape_unsupported", drawing({ model: "$gen-image", size: "7x7" })),
  ],
};
