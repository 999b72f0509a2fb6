import { parse } from "smol-toml";
import { describe, expect, it } from "vitest";
import { fmt } from "../../../src/index.js";
import { condition, llm, sequence, step, template } from "../../support/methods.js";
import { inline, project } from "../../support/project.js";
import { METHODS, method, routed } from "./methods.js";

const FILE = "generated.test.toml";
const generate = (pipes) => inline("test", method(pipes), { generate: true });
const casesOf = ({ files }) => parse(files[FILE]).case;

it.each(Object.keys(METHODS))("reaches all of the method '%s', the same way each time", async (name) => {
  const result = await generate(METHODS[name]);
  expect(result).toMatchObject({ success: true, failed: 0, coverage: { uncovered: [] } });
  expect(result.passed).toBeLessThanOrEqual(5);
  expect((await generate(METHODS[name])).files).toEqual(result.files);
});

it.each([
  ["ticket.age > 17 and ticket.age < 20", { age: 18 }],
  ["ticket.share > 0.5 and ticket.share < 0.6", { share: 0.51 }],
  ["ticket.age * 2 == 500", { age: 250 }],
  ["ticket.note is none", { note: { null: true } }],
  ["'vip' in ticket.tags", { tags: ["vip"] }],
  ["ticket.faults | selectattr('severe') | list | length >= 2", { faults: [{ severe: true }, { severe: true }] }],
  ["ticket.scores.get('speed', 0) == 7", { scores: { speed: 7 } }],
  ["ticket.summary | length > 20", { summary: "x".repeat(21) }],
  ["ticket.summary.startswith('RE:')", { summary: "RE:" }],
  ["ticket.due.year < 2020", { due: "2019-12-31" }],
  [
    "ticket.age == 41 and ticket.topic == 'praise' and ticket.worst.cost < -5 and not ticket.worst.severe",
    { age: 41, topic: "praise", worst: { cost: -6, severe: false } },
  ],
])("finds the answer that makes %s true", async (expression, answer) => {
  const cases = casesOf(await generate(routed(expression, { True: "a" })));
  expect(cases.map(({ expect }) => expect.steps.at(-1)).sort()).toEqual(["a", "b"]);
  expect(cases.find(({ name }) => name === "m: route gives True").mock_outputs).toEqual({ read: answer });
});

it("steers by inputs of every form", async () => {
  const inputs = { pick: "Choice", size: "Number", word: "Text", faults: "Fault[]", data: "JSON" };
  const test = "size.number > 3 and word.text == 'go' and faults | length > 1 and data.json_obj.kind == 'k'";
  const m = condition(inputs, "Text", `pick.choice if ${test} else 'no'`, { up: "a", no: "fail" }, "b");
  expect(await generate({ m, a: llm(), b: llm() })).toMatchObject({ passed: 3, coverage: { uncovered: [] } });
});

it("steers by a text that must meet a pattern", async () => {
  const sku = { concept: "Text", pattern: "^[A-Z]{2}-[0-9]{4}$" };
  const m = condition({ sku }, "Text", "sku.text.endswith('77')", { True: "a", False: "b" }, "b");
  expect((await generate({ m, a: llm(), b: llm() })).coverage.outcomes.covered).toBe(2);
});

it("takes many conditions in one case", async () => {
  const pipes = { m: sequence({}, "Text"), a: llm(), b: llm() };
  for (let at = 0; at < 8; at++) {
    pipes.m.steps.push(step(`ask_${at}`, "fault"), step(`pick_${at}`, "reply"));
    pipes[`ask_${at}`] = llm({}, "Fault");
    pipes[`pick_${at}`] = condition({ fault: "Fault" }, "Text", "fault.cost > 5", { True: "a", False: "b" });
  }
  expect(await generate(pipes)).toMatchObject({ passed: 2, coverage: { outcomes: { covered: 16, total: 16 } } });
});

describe("says what it could not reach", () => {
  const unreached = async (pipes) =>
    (await generate(pipes)).generated.unreached.map(({ pipe_ref, outcome, reason }) => [outcome ?? pipe_ref, reason]);

  it("where no value can", async () => {
    expect(await unreached(routed("ticket.age > 3", { true: "a" }))).toEqual([
      ["true", "The expression can give only 'True' and 'False'."],
    ]);
  });

  it("where only a value that fails the run could", async () => {
    expect(await unreached(routed("'x' if ticket.age != 41 else none", { x: "a", None: "b" }))).toEqual([
      ["None", "An empty text or None fails the run."],
      ["default_outcome", "The expression can give only 'x' and 'None'. An empty text or None fails the run."],
    ]);
  });

  it("where none was found", async () => {
    expect(await unreached(routed("ticket.summary | upper", { low: "a" }))).toEqual([
      ["low", "No value that was tried makes the expression give 'low'."],
    ]);
  });

  it("and never pins a fault as if it were meant", async () => {
    const pipes = routed("ticket.age == 0", { True: "a" });
    pipes.a = template({ ticket: "Ticket" }, "{{ 100 / ticket.age }}");
    const result = await generate(pipes);
    expect(result.files[FILE]).not.toContain("error");
    expect(result.generated.unreached).toMatchObject([
      { outcome: "True", reason: expect.stringMatching(/fails.*zero/) },
    ]);
  });
});

/** Each change of one step, outcome, model or prompt. */
function* mutants(pipes) {
  const codes = Object.keys(pipes);
  for (const [code, pipe] of Object.entries(pipes)) {
    const changed = (kind, keys) => [
      `${kind} in ${code}: ${JSON.stringify(keys)}`,
      { ...pipes, [code]: { ...pipe, ...keys } },
    ];
    for (const [at, one] of (pipe.steps ?? []).entries()) {
      const { steps } = pipe;
      yield changed("drop", { steps: steps.toSpliced(at, 1) });
      for (const key of ["result", "from", "batch_over"].filter((name) => one[name]))
        for (const other of ["other", "ticket", "ticket.tags", "ticket.summary"].filter((name) => name !== one[key]))
          yield changed(key, { steps: steps.with(at, { ...one, [key]: other }) });
      yield changed("repeat", { steps: steps.toSpliced(at, 0, one) });
      if (steps[at + 1]) yield changed("swap", { steps: steps.toSpliced(at, 2, steps[at + 1], one) });
      if (!one.pipe) continue;
      yield changed("count", { steps: steps.with(at, { ...one, nb_output: 3 }) });
      for (const other of codes.filter((name) => name !== one.pipe))
        yield changed("step", { steps: steps.with(at, { ...one, pipe: other }) });
    }
    for (const [key, target] of Object.entries(pipe.outcomes ?? {}))
      for (const other of [...codes, "fail", "continue"].filter((name) => name !== target))
        yield changed("outcome", { outcomes: { ...pipe.outcomes, [key]: other } });
    if (/\d/.test(pipe.expression ?? ""))
      yield changed("threshold", { expression: pipe.expression.replace(/>=?/, (sign) => (sign === ">" ? ">=" : ">")) });
    if (pipe.prompt) yield changed("prompt", { prompt: `${pipe.prompt}\nAnd more.` });
    if (pipe.type !== "PipeLLM") continue;
    for (const model of ["$writing-factual", { model: "gpt-4o", temperature: 0.9 }]) yield changed("model", { model });
    yield changed("system prompt", { system_prompt: "Be kind." });
  }
}

it.each(Object.keys(METHODS))("catches each valid change to the method '%s'", { timeout: 60_000 }, async (name) => {
  const { files } = await generate(METHODS[name]);
  const verdicts = { caught: 0, missed: [] };
  for (const [change, pipes] of mutants(METHODS[name])) {
    const result = await inline("test", { ...files, "bundle.mthds": method(pipes) });
    if (result.success) verdicts.missed.push(change);
    else if (result.failed) verdicts.caught++;
    else expect(result.is_valid, change).toBe(false);
  }
  expect(verdicts.missed).toEqual([]);
  expect(verdicts.caught).toBeGreaterThan(15);
});

describe("generating again", () => {
  const own = '# Mine.\n[[case]]\nname = "mine"\nmock_inputs = true\nexpect = { ran = ["read"] }\n';
  const start = async () => {
    const made = project({ "bundle.mthds": method(routed("ticket.urgent")), "own.test.toml": own });
    const again = () => made.call("test", { path: ".", generate: true });
    await again();
    return { ...made, again };
  };

  it("changes nothing while the method stands, and the file is formatted", async () => {
    const { again, root } = await start();
    expect(await again()).toMatchObject({ passed: 3, changed_files: [] });
    expect(await fmt({ paths: [FILE], check: true }, { roots: [root] })).toMatchObject({ success: true });
  });

  it("refreshes its own cases, wherever they were moved", async () => {
    const { again, call, read, write } = await start();
    write({ "own.test.toml": `${own}\n${read(FILE).replace(/^#.*\n\n/, "")}`, [FILE]: "" });
    write({ "bundle.mthds": read("bundle.mthds").replace("First.", "Foremost.") });
    expect(await call("test", { path: "." })).toMatchObject({ failed: 1 });
    expect(await again()).toMatchObject({ passed: 3, failed: 0 });
    expect(read("own.test.toml")).toMatch(/^# Mine.*Foremost/s);
    expect(read(FILE)).toBe("");
  });

  it.each([
    ["changed", "model_calls = 2", 'model_calls = 2\nnot_ran = ["b"]'],
    ["renamed", "m: route gives True", "urgent mail"],
    ["commented in", "model_calls = 2", "model_calls = 2 # no more!"],
    ["commented on", "[[case]]", "# Why this matters.\n[[case]]"],
  ])("keeps a case that was %s", async (_, old, fresh) => {
    const { again, read, write } = await start();
    write({ [FILE]: read(FILE).replace(old, fresh) });
    expect(await again()).toMatchObject({ passed: 4, failed: 0 });
    expect(read(FILE)).toContain(fresh);
    expect(await again()).toMatchObject({ passed: 4, changed_files: [] });
  });

  it("writes nothing beside a file that has a fault", async () => {
    const { again, read, write } = await start();
    const before = read(FILE);
    write({ "own.test.toml": "[[case]", "bundle.mthds": read("bundle.mthds").replace("First.", "Foremost.") });
    expect(await again()).toMatchObject({ error_type: "TestFileError" });
    expect(read(FILE)).toBe(before);
  });
});

it("keeps any text of a prompt or an outcome as text", async () => {
  const odd = 'q""" \\ \'\'\'\n[[case]]\t\u0007 $$5 é"';
  const pipes = { ...routed("ticket.summary", { [odd]: "a" }), a: llm({}, "Text", { prompt: odd }) };
  const result = await generate(pipes);
  expect(result).toMatchObject({ passed: 2, coverage: { uncovered: [] } });
  expect(casesOf(result)[0].expect.prompts.a.prompt).toBe(odd);
});

it("keeps apart the suites of two bundles that share a folder", async () => {
  const { call } = project({ "one.mthds": method({ m: llm() }), "two.mthds": method(routed("ticket.urgent")) });
  for (const path of ["one.mthds", "two.mthds"]) await call("test", { path, generate: true });
  expect(await call("test", { path: "one.mthds" })).toMatchObject({ passed: 1, failed: 0 });
  expect(await call("test", { path: "two.mthds" })).toMatchObject({ passed: 2, failed: 0 });
});
