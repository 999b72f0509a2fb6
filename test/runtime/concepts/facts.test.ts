import { describe, expect, test } from "vitest";
import { bundle, field, holding, llm } from "../../support/methods.js";
import { errorTypes, inline, tool, warningTypes } from "../../support/project.js";

const withField = (one, concepts = {}) =>
  bundle({ m: llm({ x: "Box" }, "Box") }, { Box: { structure: { f: one } }, ...concepts }, { main_pipe: "m" });

const HELD = [
  [field("integer", { minimum: 2, maximum: 5 }), 5, 6, "at most 5", { minimum: 2, maximum: 5 }],
  [field("integer", { exclusive_maximum: 0 }), -1, 0, "less than 0", { exclusiveMaximum: 0 }],
  [field("number", { exclusive_minimum: 0, exclusive_maximum: 0.5 }), 0.1, 0, "more than 0", { exclusiveMinimum: 0 }],
  [field("text", { max_length: 2 }), "😀😀", "abc", "at most 2", { maxLength: 2 }],
  [field("text", { min_length: 40 }), "a".repeat(40), "abc", "at least 40", { minLength: 40 }],
  [field("text", { pattern: "^[A-F]\\d+$", min_length: 6 }), "B12345", "G12345", "pattern", { pattern: "^[A-F]\\d+$" }],
  [field("text", { pattern: "^(?=.*\\d)(?=.*[A-Z]).{8}$" }), "Abcdefg1", "abcdefg1", "pattern", {}],
  [
    field("text", { format: "email", pattern: "@acme\\.org$" }),
    "a@acme.org",
    "@acme.org",
    "email",
    { format: "email" },
  ],
  [field("text", { format: "uri" }), "urn:isbn:1", "acme.org", "URI", {}],
  [field("text", { format: "date-time" }), "2026-03-04T10:00:00+01:00", "2026-03-04", "offset", {}],
  [field("text", { format: "uuid" }), "123e4567-e89b-42d3-a456-426614174000", "123", "UUID", {}],
  [field("text", { format: "hostname" }), "a-b.org", "a_b.org", "host name", {}],
  [field("text", { format: "ipv4" }), "10.0.0.1", "10.0.0.256", "IPv4", {}],
  [field("text", { format: "ipv6" }), "::1", "1::2::3", "IPv6", {}],
  [holding("Number", { minimum: 2000 }), { number: 2000 }, { number: 3 }, "at least 2000", {}],
  [holding("Text", { max_length: 3 }), { text: "abc" }, { text: "abcd" }, "at most 3", {}],
];

describe.each(HELD)("the facts of %j", (declared, good, bad, words, keywords) => {
  const content = withField(declared);

  test("are valid, and held on inputs and on given mocks", async () => {
    expect(warningTypes(await inline("validate", content))).toEqual(["refused_by_runtime"]);
    expect((await inline("run", content, { inputs: { x: { f: good } } })).success).toBe(true);
    const refused = await inline("run", content, { inputs: { x: { f: bad } } });
    expect(refused).toMatchObject({ code: "input.invalid", path: "x.f", message: expect.stringContaining(words) });
    const mocked = await inline("run", content, { mock_inputs: true, mock_outputs: { m: { f: bad } } });
    expect(mocked.message).toContain(words);
  });

  test("are met by the template and by mocks, and stated in the schema", async () => {
    const { inputs, schema } = await inline("inputs", content);
    expect(schema.properties.x.properties.content.properties.f).toMatchObject(keywords);
    const { output } = await inline("run", content, { inputs });
    expect((await inline("run", content, { inputs: { x: output } })).success).toBe(true);
  });
});

test.each([
  [field("text", { minimum: 1 }), "for a plain number"],
  [field("list", { item_type: "text", max_length: 3 }), "for a plain text"],
  [field("boolean", { examples: [true] }), "for a plain text, number"],
  [field("text", { choices: ["a"], pattern: "a" }), "for a plain text"],
  [field("integer", { minimum: 1.5 }), "whole number"],
  [field("number", { minimum: 1, exclusive_minimum: 0 }), "beside 'minimum'"],
  [field("integer", { exclusive_minimum: 1, exclusive_maximum: 2 }), "no value meets"],
  [field("number", { minimum: 1, exclusive_maximum: 1 }), "no value meets"],
  [field("text", { min_length: 3, max_length: 2 }), "no value meets"],
  [field("text", { min_length: -1 }), "from 0"],
  [field("text", { pattern: "(" }), "never closed"],
  [field("text", { pattern: "^(a|aa)+$", examples: [`${"a".repeat(70)}!`] }), "too long"],
  [field("text", { format: "e-mail" }), "is not 'email'"],
  [field("number", { unit: "euros" }), "currency code"],
  [field("number", { aggregate: "max" }), "'sum' or 'average'"],
  [field("integer", { maximum: 3, examples: [4] }), "at most 3"],
  [field("integer", { examples: ["4"] }), "of type integer"],
  [field("text", { required: false, max_length: 1, default_value: "ab" }), "'default_value'"],
])("%j is refused when the method loads", async (declared, words) => {
  const result = await inline("validate", withField(declared));
  expect(errorTypes(result)).toEqual(["contract_fact_invalid"]);
  expect(result.validation_errors[0].message).toContain(words);
});

test("facts that no value is found for ask for an example, which then is the mock", async () => {
  const conditional = { pattern: "^(<)?\\d(?(1)>)$" };
  expect(errorTypes(await inline("validate", withField(field("text", conditional))))).toEqual(["mock_unsatisfiable"]);
  const content = withField(field("text", { ...conditional, examples: ["<7>"] }));
  expect((await inline("run", content, { mock_inputs: true })).output.content).toEqual({ f: "<7>" });
});

test("only a concept that refines Number has a unit", async () => {
  const priced = (refines) => inline("validate", withField(holding("Price"), { Price: { refines, unit: "EUR" } }));
  expect((await priced("Number")).is_valid).toBe(true);
  expect(errorTypes(await priced("Text"))).toEqual(["contract_fact_invalid"]);
});

test("a labelled choice is its value", async () => {
  const choices = [{ value: "sign", label: "Sign it", tone: "positive" }, "reject"];
  const content = withField({ description: "f", choices, default_value: "sign" });
  expect(warningTypes(await inline("validate", content))).toContain("refused_by_runtime");
  expect((await inline("run", content, { inputs: { x: { f: "sign" } } })).output.content).toEqual({ f: "sign" });
  expect((await inline("run", content, { inputs: { x: { f: "Sign it" } } })).success).toBe(false);
  const twice = withField({ description: "f", choices: [...choices, { value: "b", label: "Sign it" }, "sign"] });
  expect(errorTypes(await inline("validate", twice))).toEqual(["option_repeated", "option_repeated"]);
});

test("the hints role and part have their own places", async () => {
  const titled = field("text", { hints: { part: "title", intent: "identifier" } });
  const structure = { a: titled, b: titled, c: field("text", { hints: { role: "subject" } }) };
  const result = await inline("validate", bundle({}, { Box: { structure } }));
  expect(warningTypes(result).sort()).toEqual(["hint_duplicate_part", "hint_inapplicable"]);
});

test("a spec keeps its facts", async () => {
  const structure = {
    n: field("number", { unit: "kg", minimum: 0.5 }),
    on: field("date", { examples: ["2026-03-04"] }),
  };
  const { toml } = await tool("concept", { spec: { concept_code: "Parcel", description: "A parcel", structure } });
  expect(toml).toContain('minimum = 0.5, unit = "kg"');
  expect(toml).toContain("2026-03-04");
});
