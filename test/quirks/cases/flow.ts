import {
  batch,
  bind,
  bundle,
  CONCEPTS,
  condition,
  construct,
  feeding,
  field,
  holding,
  listOf,
  llm,
  out,
  parallel,
  sequence,
  step,
  TEXT,
} from "../../support/methods.js";
import { refused, valid } from "../case.js";

const method = (pipes, concepts = {}) => bundle(pipes, { ...CONCEPTS, ...concepts });
const optional = field("text", { required: false });
const lookAlikes = (a, b) => method(feeding("Out", "Other"), { ...out({ a, b }), Other: { structure: { b, a } } });
const chain = (length) => {
  const pipeAt = (at) => (at === length - 1 ? llm() : sequence({}, "Text", step(`p${at + 1}`, "x")));
  return bundle(Object.fromEntries(Array.from({ length }, (_, at) => [`p${at}`, pipeAt(at)])));
};
const readingT = (first, more) =>
  method({ m: sequence({}, "Text", first, step("b", "y")), b: llm(TEXT), a: llm(), ...more });
const nested = (innerResult) => ({ inner: sequence({}, "Text", step("a", innerResult)) });
const picking = (fallback) =>
  readingT(step("pick", "t"), {
    pick: condition({}, "Text", "'x'", { x: "inner", y: "a" }, fallback),
    ...nested("other"),
  });
const bindingAfterStep = (name) =>
  method({ m: sequence({ [name]: "Card" }, "Text", step("a", "x"), bind(`${name}.title`, "y")), a: llm() });
const copying = (inputs, from) => method({ a: construct(inputs, "Out", { a: { from } }) }, out({ a: listOf("Twin") }));
const drafting = llm({}, "Card", { structuring_method: "preliminary_text" });
const structuring = (first) =>
  method({ m: sequence({}, "Text", step("a", "c"), step("b", "y")), a: first, b: llm({ c: "Card" }) });

const gathering = (required) =>
  bundle(
    { m: parallel({}, "Out", step("a", "n")), a: llm() },
    { Out: { structure: { n: holding("Number", { required }) } } },
  );

export default {
  "optional-branch-checked-late": [
    refused("inadequate_output_concept", gathering(true)),
    refused("output_invalid", gathering(false)),
  ],
  "required-fields-in-order": [
    refused("input_stuff_spec_mismatch", lookAlikes(field("text"), field("text"))),
    valid(lookAlikes(optional, optional)),
  ],
  "holder-fits-its-field": [
    valid(method(feeding("Hand", "Card"))),
    refused("input_stuff_spec_mismatch", method(feeding("Card", "Hand"))),
  ],
  "pipe-depth": [valid(chain(20)), refused("pipe_depth_exceeded", chain(21))],
  "sequence-result-not-stored": [
    refused("nested_result_not_stored", readingT(step("inner", "t"), nested("other"))),
    valid(readingT(step("inner", "t"), nested("t"))),
  ],
  "every-outcome-runs": [refused("nested_result_not_stored", picking("fail")), valid(picking("a"))],
  "main-stuff-overwritten": [
    refused("field_path_unresolved", bindingAfterStep("main_stuff")),
    valid(bindingAfterStep("card")),
  ],
  "items-converted-when-whole": [
    valid(copying({ c: "Card[]" }, "c")),
    refused("output_invalid", copying({ h: "Hand" }, "h.cards")),
  ],
  "preliminary-text-is-a-sequence": [
    refused("nested_result_not_stored", structuring(drafting)),
    valid(structuring(llm({}, "Card"))),
  ],
  "preliminary-text-beside-construct": [
    refused(
      "preliminary_text_unsupported",
      method({ a: drafting, b: construct(TEXT, "Card", { title: { from: "t" } }) }),
      "no verdict",
    ),
    valid(method({ a: drafting, b: llm(TEXT) })),
  ],
  "batch-barely-checked": [valid(method({ m: batch({ xs: "Text[]" }, "Score", "a"), a: llm({ x: "Text" }) }))],
  "input-held-to-one-outcome": [
    refused(
      "input_stuff_spec_mismatch",
      method({
        m: condition({ c: "Card" }, "Text", "c.title", { a: "a", b: "b" }),
        a: llm({ c: "Gold" }),
        b: llm({ c: "Card" }),
      }),
      "varies",
    ),
  ],
  "strictness-by-controller": [
    valid(method({ m: sequence({ c: "Gold" }, "Text", step("a", "x")), a: llm({ c: "Card" }) })),
    refused(
      "input_stuff_spec_mismatch",
      method({ m: parallel({ c: "Gold" }, "Composite", step("a", "x")), a: llm({ c: "Card" }) }),
    ),
  ],
};
