import { entries, text } from "../building-blocks.js";
import { pipeShape } from "./common.js";

export const conditionShape = pipeShape("PipeCondition", {
  expression: text.optional(),
  expression_template: text.optional(),
  add_alias_from_expression_to: text.optional(),
  default_outcome: text,
  outcomes: entries(text).optional(),
});

export function isSpecialOutcome(outcome: string): outcome is "fail" | "continue" {
  return outcome === "fail" || outcome === "continue";
}
