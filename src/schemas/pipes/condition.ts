import { entries, table, text, textOrTable } from "../building-blocks.js";
import { labelShape } from "../facts.js";
import type { TomlPath } from "../toml.js";
import { pipeShape } from "./common.js";
import { definePipe, NO_WORK } from "./traits.js";
import type { WiredStep } from "./wiring.js";

/** A labelled outcome is read as the pipe that it names, so that it works wherever a plain one does. */
const outcomeSchema = textOrTable(table({ pipe: text, ...labelShape }).transform(({ pipe }) => pipe));

const shape = pipeShape("PipeCondition", {
  expression: text.optional(),
  expression_template: text.optional(),
  add_alias_from_expression_to: text.optional(),
  default_outcome: outcomeSchema,
  outcomes: entries(outcomeSchema).optional(),
});

export function isSpecialOutcome(outcome: string): outcome is "fail" | "continue" {
  return outcome === "fail" || outcome === "continue";
}

function stepOf(outcome: string, path: TomlPath): WiredStep[] {
  return isSpecialOutcome(outcome) ? [] : [{ pipe: outcome, path, keyPaths: { pipe: path }, sharesMemory: true }];
}

export const conditionPipe = definePipe(shape, {
  ...NO_WORK,
  label: "condition",
  templates: (pipe) => [
    { source: pipe.expression, path: ["expression"], style: "expression" },
    { source: pipe.expression_template, path: ["expression_template"], style: "expression_template" },
  ],
  wiring: ({ outcomes, default_outcome: fallback }) => ({
    order: "one_of",
    steps: [
      ...[...(outcomes ?? [])].flatMap(([value, outcome]) => stepOf(outcome, ["outcomes", value])),
      ...stepOf(fallback, ["default_outcome"]),
    ],
    leavesStores: true,
  }),
  mainKeys: "expression, outcomes, default_outcome",
  summary:
    'Picks a pipe by the text that its `expression` gives: `review.tone`, or `answer.yes_no` with the outcomes "True" and "False". An outcome may also be `fail`, or `continue`, which gives nothing and needs `?` on the output. Its output is the one concept that all outcomes give, else `Anything`.',
  example: {
    pipe_code: "reply_if_warm",
    description: "Reply only to a warm text",
    inputs: { review: "Review" },
    output: "Reply?",
    expression: "review.tone",
    outcomes: { warm: "write_reply", cold: "continue" },
    default_outcome: "fail",
  },
});
