import { bundle, llm, operator } from "../../support/methods.js";
import { refused, valid } from "../case.js";

const described = (description) => bundle({ a: llm() }, { Out: { description } });
const extracting = (settings) => bundle({ a: operator("PipeExtract", { d: "Document" }, "Page[]", settings) });

export default {
  "description-in-docstring": [
    refused("invalid_concept_description", described("C:\\Users")),
    valid(described("C:\\temp")),
  ],
  "lax-booleans": [
    valid(extracting({ page_views: "yes" })),
    valid(extracting({ page_views: 1 })),
    refused("invalid_value", extracting({ page_views: "sure" })),
  ],
  "lax-numbers": [
    valid(extracting({ max_page_images: "2" })),
    valid(extracting({ max_page_images: true })),
    refused("invalid_value", extracting({ max_page_images: "two" })),
  ],
};
