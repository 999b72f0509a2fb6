import { describe, expect, it } from "vitest";
import { construct, llm, sequence, step, template } from "../../support/methods.js";
import { inline, project } from "../../support/project.js";
import { METHODS, method, routed } from "./methods.js";

const bundle = method(METHODS.nested);
const repair = {
  name: "a repair",
  inputs: { mail: "The axle broke" },
  mock_outputs: { read: { topic: "repair", faults: [{ part: "axle" }, { part: "door" }] }, sum_up: "Two parts" },
};
const QUOTING = step("quote", "quotes", { batch_over: "ticket.faults", batch_as: "fault" });
const check = (expected, more = {}) => inline("test", bundle, { cases: [{ ...repair, ...more, expect: expected }] });
const inFile = (text) => inline("test", { "bundle.mthds": bundle, "a.test.toml": text });

it.each([
  [{ ran: ["quote", "d.mend"], not_ran: ["a"], model_calls: 4 }],
  [{ steps: ["m", "read", "log", "route", "mend", "quote", "quote", "sum_up"] }],
  [{ steps: ["read", "log", "route", "mend", "quote", "quote", "sum_up"] }],
  [{ steps: ["read", "log", "quote", "quote", "sum_up"] }],
  [{ models: { read: "$retrieval", quote: "gpt-4o", sum_up: "default" } }],
  [{ models: { sum_up: "@default-general", quote: { model: { temperature: 0.2, model: "gpt-4o" } } } }],
  [{ prompts: { read: "axle broke", quote: ["axle", "door"], sum_up: ["Be brief."] } }],
  [{ prompts: { read: { prompt: "Go.\n<mail>\nThe axle broke\n</mail>" } } }],
  [{ prompts: { log: { template: "Seen: {{ ticket.summary }}" } } }],
  [{ assert: ["quotes | length == 2", "ticket.faults[1].part == 'door'", "'Two' in output.text"] }],
  [{ assert: ["(ticket.faults + []) | selectattr('part', 'eq', 'door') | map(attribute='part.0') | join == 'd'"] }],
  [{ wiring: { mend: [QUOTING, step("d.sum_up", "total")] } }],
  [{ output: "Two" }],
  [{ output: { text: "Two parts" } }],
])("passes on %j", async (expected) => {
  expect((await check(expected)).failures).toEqual([]);
});

it.each([
  [{ ran: ["a"] }, "'a' did not run."],
  [{ not_ran: ["quote"] }, "'quote' ran."],
  [{ not_ran: ["sum_pu"] }, "Did you mean 'sum_up'?"],
  [{ steps: ["read", "log", "quote", "sum_up"] }, "Step 4 is 'quote', where 'sum_up' is expected."],
  [{ steps: ["m", "read"] }, "Step 3 is 'log', where the end is expected."],
  [{ model_calls: 0 }, "made 4 model calls, not 0"],
  [{ models: { read: "default" } }, "'read' has another model."],
  [{ models: { quote: { model: "gpt-4o" } } }, "'quote' has another model."],
  [{ models: { log: "default" } }, "'log' has no model."],
  [{ models: { a: "default" } }, "'a' did not run."],
  [{ prompts: { quote: ["wheel"] } }, "No prompt of 'quote' has these words."],
  [{ prompts: { read: { prompt: "Go.\n@mail\nNow." } } }, "The prompt of 'read' differs."],
  [{ prompts: { sum_up: { system_prompt: "Be brief." } } }, "'sum_up' also has 'prompt'."],
  [{ assert: ["quotes | length == 3"] }, "is false."],
  [{ assert: ["qoutes | length == 0"] }, "no such value. Did you mean 'quotes'?"],
  [{ assert: ["not ticket.urgnet"] }, "no such field. Did you mean 'urgent'?"],
  [{ assert: ["not ticket.faults | selectattr('sevree') | list"] }, "no such field. Did you mean 'severe'?"],
  [{ assert: ["((ticket.faults) + []) | list | map(attribute='price') | list"] }, "reads 'price'"],
  [{ wiring: { mend: [QUOTING] } }, "Step 2 of 'mend' differs."],
  [{ wiring: { mend: [{ ...QUOTING, batch_over: "ticket.tags" }, step("sum_up", "total")] } }, "Step 1 of 'mend'"],
  [{ assert: ["1 / 0"] }, "cannot be worked out"],
  [{ output: "Three" }, "lacks the words"],
  [{ output: { txt: "Two parts" } }, "has no field 'txt'. Did you mean 'text'?"],
  [{ output: null }, "has a value"],
  [{ error: "refused" }, "The run did not fail."],
])("fails on %j", async (expected, words) => {
  expect(await check(expected)).toMatchObject({
    success: false,
    error_domain: "input",
    passed: 0,
    failed: 1,
    failures: [{ name: "a repair", message: expect.stringContaining(words) }],
  });
});

it.each([
  [{ pipe: "nn" }, "There is no pipe 'nn'"],
  [{ inputs: {} }, "Input 'mail' is missing"],
  [{ mock_outputs: { raed: {} } }, "Did you mean 'read'?"],
  [{ mock_calls: { read: [{ worst: { part: "a", cost: 1, severe: true, colour: 1 } }] } }, "is not a field of Fault"],
  [{ pipe: "quote", inputs: { fault: { part: "a", cost: 1, severe: true, colour: 1 } } }, "is not a field of Fault"],
])("fails a case whose setup does not fit: %j", async (setup, words) => {
  expect((await check({ model_calls: 1 }, setup)).failures).toMatchObject([
    { message: expect.stringContaining(words) },
  ]);
});

describe("a run that fails", () => {
  const refusing = { mock_outputs: { read: { topic: "billing", age: 1, share: 0 } } };

  it("passes only where the case expects it", async () => {
    expect(await check({ error: "gave 'low'", ran: ["by_share"] }, refusing)).toMatchObject({ passed: 1 });
    expect((await check({ ran: ["read"] }, refusing)).failures).toMatchObject([{ expected: "no failure" }]);
    expect((await check({ error: "timeout" }, refusing)).message).toContain("another reason");
  });

  it("may be an input's refusal, but never a mock's", async () => {
    expect(await check({ error: "must be a string" }, { inputs: { mail: 3 } })).toMatchObject({ passed: 1 });
    expect(await check({ error: "must be" }, { mock_outputs: { read: { age: "old" } } })).toMatchObject({ failed: 1 });
  });
});

it("places a failure, with what was expected, what came and a diff", async () => {
  const text = `[[case]]\nname = "x"\nmock_inputs = true\n\n[case.expect]\nmodel_calls = 9\nprompts.read.prompt = "Stop.\\n@mail\\n"\n`;
  expect((await inFile(text)).failures).toMatchObject([
    { location: { file: "a.test.toml", line: 6, column: 15 }, expected: 9, actual: 2 },
    { location: { line: 7 }, diff: "-Stop.\n+Go.\n @mail\n " },
  ]);
});

it.each([
  ['[[case]]\nname = "x"\nexpect = { rann = ["a"] }', 3, "unknown_key", "Did you mean 'ran'?"],
  ['[[case]]\nname = "x"\nmock_input = true\nexpect = { ran = ["a"] }', 3, "unknown_key", "'mock_inputs'"],
  ['[[cases]]\nname = "x"', 1, "unknown_key", "Did you mean 'case'?"],
  ['[[case]]\nexpect = { ran = ["a"] }', 1, "missing_key", "'name'"],
  ['[[case]]\nname = "x"\nexpect = { output = " " }', 3, "case_expects_nothing", "ran"],
  ['[[case]]\nname = "x"', 1, "case_expects_nothing", "[case.expect]"],
  ['[[case]]\nname = "x"\nexpect = { ran = [], prompts = {}, output = {} }', 3, "case_expects_nothing", "ran"],
  ['[[case]]\nname = "x"\nexpect = { prompts = { a = [] } }', 3, "invalid_value", "words"],
  ['[[case]]\nname = "x"\nexpect = { prompts = { a = [""] } }', 3, "invalid_value", "not empty"],
  ['[[case]]\nname = "x"\nexpect = { assert = ["1 =="] }', 3, "invalid_assertion", "Jinja"],
  ['[[case]]\nname = "x"\nexpect = { assert = ["1 }}{{ 0"] }', 3, "invalid_assertion", "one Jinja expression"],
])("refuses the file %j", async (text, line, error_type, words) => {
  const result = await inFile(text);
  expect(result).toMatchObject({
    success: false,
    error_type: "TestFileError",
    location: { file: "a.test.toml", line },
  });
  expect(result.test_errors[0]).toMatchObject({ error_type, hint: expect.stringContaining(words) });
});

it("does not pass where no case runs", async () => {
  expect(await inFile("")).toMatchObject({ error_type: "NoTestsError" });
  expect(
    await inline("test", bundle, { cases: [{ ...repair, expect: { model_calls: 4 } }], filter: "bill" }),
  ).toMatchObject({
    success: false,
    hint: "The cases are 'a repair'.",
  });
});

it("names what no case reached, and counts no outcome that a mock overruled", async () => {
  const cases = [{ name: "x", mock_inputs: true, expect: { ran: ["a"] } }];
  const { coverage } = await inline("test", method(routed("ticket.summary", { yes: "a", no: "b" }, "fail")), { cases });
  expect(coverage).toMatchObject({ pipes: { covered: 4, total: 5 }, outcomes: { covered: 0, total: 3 } });
  expect(coverage.uncovered.map(({ pipe_ref, outcome }) => outcome ?? pipe_ref)).toEqual([
    "d.b",
    "yes",
    "no",
    "default_outcome",
  ]);
});

it("makes up the rest of an input with mock_inputs, and leaves out one that is null", async () => {
  const m = template({ fault: "Fault", note: "Text?" }, "$fault.part $fault.cost{% if note %}!{% endif %}");
  const inputs = { fault: { cost: 2.5 }, note: null };
  const cases = [{ name: "x", inputs, mock_inputs: true, expect: { output: { text: "mock part 2.5" } } }];
  expect(await inline("test", method({ m }), { cases })).toMatchObject({ passed: 1 });
});

it("matches the fields that an output names, and all the items of a list", async () => {
  const pipes = {
    m: sequence({ xs: "Fault[]" }, "Digest[]", step("sum", "ys", { batch_over: "xs", batch_as: "x" })),
    sum: construct({ x: "Fault" }, "Digest", { label: { from: "x.part" }, price: { from: "x.cost" } }),
  };
  const matched = (output) =>
    inline("test", method(pipes), {
      cases: [{ name: "x", inputs: { xs: [{ cost: 1 }, { cost: 2 }] }, mock_inputs: true, expect: { output } }],
    });
  expect(await matched([{ price: 1 }, { price: 2 }])).toMatchObject({ passed: 1 });
  expect((await matched([{ price: 1 }, { price: 3 }])).failures).toMatchObject([
    { message: "'output[1].price' differs.", expected: 3, actual: 2 },
  ]);
  expect((await matched([{ price: 1 }])).message).toContain("has 2 items, not 1");
});

describe("on disk", () => {
  const scanning = method({ m: llm({ scan: "Document" }) });
  const one = (name) => `[[case]]\nname = "${name}"\ninputs = { scan = "scan.pdf" }\nexpect = { model_calls = 1 }\n`;

  it("runs the folder's files or a named one, with paths from the file", async () => {
    const { call } = project({
      "bundle.mthds": scanning,
      "a.test.toml": one("a"),
      "tests/b.test.toml": one("b"),
      "tests/scan.pdf": "%PDF-",
    });
    expect(await call("test", { path: "." })).toMatchObject({
      passed: 1,
      failures: [{ name: "a", location: { line: 3 } }],
    });
    expect(await call("test", { path: "tests/b.test.toml" })).toMatchObject({ success: true, passed: 1 });
  });

  it("saves inline cases once, and never over another", async () => {
    const { call, read } = project({ "bundle.mthds": bundle, "cases.test.toml": "# Mine.\r\n" });
    const save = (expected) => call("test", { path: ".", save: true, cases: [{ ...repair, expect: expected }] });
    await save({ model_calls: 4 });
    expect(await save({ model_calls: 4 })).toMatchObject({ passed: 1, changed_files: [] });
    expect((await save({ model_calls: 5 })).message).toContain("Nothing was saved");
    expect(read("cases.test.toml")).toMatch(/^# Mine.\r\n\r\n\[\[case]]\r\n/);
    expect(await call("test", { path: "." })).toMatchObject({ passed: 1, failed: 0 });
  });

  it("changes no verdict, even where it does not parse", async () => {
    const verdict = (more) => project({ "bundle.mthds": bundle, ...more }).call("validate", { path: "." });
    expect(await verdict({ "a.test.toml": "[[case" })).toEqual(await verdict({}));
  });
});
