import { bundle, llm } from "../../support/methods.js";
import { refused, valid } from "../case.js";

const asking = (settings) =>
  bundle({ a: llm({}, "Text", { model: { model: "gpt-4o", temperature: 1, ...settings } }) });

export default {
  "pipe-category-ignored": [valid(bundle({ a: llm({}, "Text", { pipe_category: "PipeOperator" }) }))],
  "strict-model-numbers": [
    refused("invalid_value", asking({ temperature: "0.5" })),
    refused("invalid_value", asking({ max_tokens: "100" })),
    valid(asking({ temperature: 0.5, max_tokens: 100 })),
  ],
};
