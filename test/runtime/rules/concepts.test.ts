import { choices, field, holding, listOf, llm, out, sequence, step } from "../../support/methods.js";
import { passes, refuses } from "../../support/verdicts.js";

refuses(
  ...['a "b"', 'a """ b', "a\\", "C:\\Users"].map((description) => [
    `the description ${description}`,
    [`invalid_concept_description at concept.Out.description: ${description[0]}`],
    {},
    { Out: { description } },
  ]),
  [
    "an unknown concept, as one error",
    ["unknown_concept at pipe.a.output: Crad"],
    { m: sequence({}, "Card", step("a", "x"), step("b", "y")), a: llm({}, "Crad"), b: llm({ x: "Card" }, "Card") },
  ],
  [
    "a field of an undeclared concept",
    ["unknown_concept at concept.Out.structure.a.concept_ref: Nope"],
    {},
    out({ a: holding("Nope") }),
  ],
  [
    "a concept that holds a list of itself",
    ["circular_dependency_error at concept.Out.structure.a.item_concept_ref: Out"],
    {},
    out({ a: listOf("Out") }),
  ],
  [
    "an invented field key",
    ["unknown_key at concept.Out.structure.a.placeholder"],
    {},
    out({ a: field("text", { placeholder: "y" }) }),
  ],
  [
    "required beside a default",
    ["invalid_declaration at concept.Out.structure.a.required: true"],
    {},
    out({ a: field("text", { default_value: "x" }) }),
  ],
  [
    "a default of another type",
    ["invalid_declaration at concept.Out.structure.a.default_value: x"],
    {},
    out({ a: field("date", { required: false, default_value: "x" }) }),
  ],
  [
    "a dict with other keys than text",
    ["invalid_declaration at concept.Out.structure.a.key_type: integer"],
    {},
    out({ a: field("dict", { key_type: "integer", value_type: "text" }) }),
  ],
  ["a keyword as a field", ["invalid_declaration at concept.Out.structure.class"], {}, out({ class: field("text") })],
  ["a field named after its type", ["invalid_concept at concept.Out.structure.date"], {}, out({ date: field("date") })],
  [
    "a refinement of Anything",
    ["invalid_concept at concept.Out.refines: Anything"],
    {},
    { Out: { refines: "Anything" } },
  ],
  [
    "a structure that names no class",
    ["invalid_concept at concept.Out.structure: Nope"],
    {},
    { Out: { structure: "Nope" } },
  ],
  ["a native's name", ["reserved_name at concept.Rating"], {}, { Rating: {} }],
  ["a field named cls", ["invalid_declaration at concept.Out.structure.cls"], {}, out({ cls: field("text") })],
  [
    "a refinement of a Python class",
    ["invalid_concept at concept.Out.refines: Base"],
    {},
    { Base: { structure: "TextContent" }, Out: { refines: "Base" } },
  ],
);

passes(
  ["quotes and backslashes that Python reads", [], {}, { Out: { description: '"a" \\d C:\\temp \\u00e9 ""' } }],
  [
    "an unknown intent",
    ["hint_unknown at concept.Out.hints.intent: poetry"],
    {},
    { Out: { hints: { intent: "poetry" } } },
  ],
  [
    "any word as an item type",
    ["loose_declaration at concept.Out.structure.a.item_type: string"],
    {},
    out({ a: field("list", { item_type: "string" }), b: choices("x") }),
  ],
);
