import { llm, operator, TEXT } from "../../support/methods.js";
import { passes, refuses } from "../../support/verdicts.js";

refuses(
  [
    "a document that no engine prints",
    ["document_engine_unavailable at pipe.a.format: xlsx"],
    { a: operator("PipeDocGen", TEXT, "Document", { format: "xlsx" }) },
  ],
  [
    "a preset of another type",
    ["unknown_model at pipe.a.model: $gen"],
    { a: llm({}, "Text", { model: "$gen-image" }) },
  ],
  [
    "reasoning that the model lacks",
    ["model_capability_unsupported at pipe.a.model.model: gpt"],
    { a: llm({}, "Text", { model: { model: "gpt-4o", temperature: 1, reasoning_effort: "low" } }) },
  ],
  [
    "an unknown inline search model",
    ["unknown_model at pipe.a.model.model: nope"],
    { a: operator("PipeSearch", {}, "SearchResult", { prompt: "Tea", model: { model: "nope" } }) },
  ],
  [
    "an unknown inline document engine",
    ["unknown_model at pipe.a.model.model: nope"],
    { a: operator("PipeDocGen", TEXT, "Document", { format: "pdf", model: { model: "nope" } }) },
  ],
  ...["", "@", " "].map((model) => [
    `the inline language model '${model}'`,
    [`invalid_model_reference at pipe.a.model.model${model === "@" ? ": @" : ""}`],
    { a: llm({}, "Text", { model: { model, temperature: 1 } }) },
  ]),
);

passes([
  "an unknown inline model",
  ["unknown_inline_model at pipe.a.model.model: nope"],
  { a: llm({}, "Text", { model: { model: "nope", temperature: 0 } }) },
]);
