import {
  bundle,
  CONCEPTS,
  condition,
  construct,
  llm,
  operator,
  prompting,
  sequence,
  step,
  template,
} from "../../support/methods.js";
import { refused, valid } from "../case.js";

const method = (pipes) => bundle(pipes, CONCEPTS);
const nthCard = (index) => prompting({ c: "Card[]" }, `{{ c[${index}].title }}`);

/** A method that fails only if the list which this pipe gives has that many items. */
const failingAt = (count, giver) =>
  method({
    m: sequence(giver.inputs, "Text", step("a", "xs"), step("b", "y")),
    a: giver,
    b: template({ xs: giver.output }, `{{ 1 // (xs | length - ${count}) }}`),
  });
const extraction = operator("PipeExtract", { d: "Document" }, "Page[]");
const branchingOn = (slot) =>
  method({ m: condition({ c: "Card" }, "Text", "c.title", { a: "a" }), a: llm({ c: slot }) });

export default {
  "mock-input-size": [valid(method({ a: nthCard(1) })), refused("template_render_failed", method({ a: nthCard(2) }))],
  "mock-output-sizes": [
    refused("template_render_failed", failingAt(3, llm({}, "Card[]"))),
    valid(failingAt(4, llm({}, "Card[]"))),
    refused("template_render_failed", failingAt(4, extraction)),
    valid(failingAt(3, extraction)),
  ],
  "mock-numbers": [
    refused(
      "output_invalid",
      method({ a: construct({ s: "Score" }, "Mood", { tone: "warm", loud: { from: "s.points" } }) }),
    ),
  ],
  "random-mocks": [
    refused(
      "template_render_failed",
      method({ a: prompting({ m: "Mood" }, "Go {% if m.loud %}$m.nope{% endif %}") }),
      "varies",
    ),
  ],
  "mocked-as-callee-declares": [
    refused("condition_expression_empty", branchingOn("Dynamic")),
    valid(branchingOn("Card")),
  ],
  "each-pipe-rehearsed": [
    refused("template_render_failed", bundle({ m: llm(), idle: template({}, "{{ 1 // 0 }}") }, {}, { main_pipe: "m" })),
  ],
};
