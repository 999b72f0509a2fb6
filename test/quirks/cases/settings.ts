import { bundle, llm } from "../../support/methods.js";
import { valid } from "../case.js";

export default {
  "pipe-category-ignored": [valid(bundle({ a: llm({}, "Text", { pipe_category: "PipeOperator" }) }))],
};
