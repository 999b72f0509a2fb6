import { expect, it } from "vitest";
import { bundle, llm, sequence, step } from "../../support/methods.js";
import { project } from "../../support/project.js";
import { METHODS, method } from "./methods.js";

const OWN = {
  derived: `[[case]]
name = "a dear fault"
inputs = { mail = "It broke" }
mock_calls = { read = [{ worst = { cost = 300, severe = true } }] }

[case.expect]
ran = ["a"]
not_ran = ["b"]
models = { read = "$retrieval" }
prompts = { read = ["It broke"] }
assert = ["short.price == 300", "worst.severe", "options | length == 2"]
`,
  judged: `[[case]]
name = "both branches"
pipe = "both"
mock_inputs = true
mock_outputs = { is_spam = false, read = { age = 3 } }
expect = { output = { left = { age = 3 }, right = false } }
`,
};

/** Every name of a method that `edit` can rename. */
function targetsOf(pipes) {
  const ofPipes = Object.entries(pipes).flatMap(([code, { inputs, steps = [], branches = [] }]) => [
    `pipe.${code}`,
    ...(code === "m" ? Object.keys(inputs).map((name) => `pipe.m.inputs.${name}`) : []),
    ...steps.map((_, at) => `pipe.${code}.steps.${at}.result`),
    ...branches.map((_, at) => `pipe.${code}.branches.${at}.result`),
  ]);
  const fields = [
    "Ticket.topic",
    "Ticket.age",
    "Ticket.summary",
    "Ticket.worst",
    "Fault.cost",
    "Digest.label",
    "Digest.price",
    "Checks.safe",
  ];
  return [
    ...ofPipes,
    ...fields.map((name) => `concept.${name.replace(".", ".structure.")}`),
    "concept.Ticket",
    "concept.Fault",
    "domain",
  ];
}

it.each(Object.keys(METHODS))("the cases of '%s' outlive each rename", { timeout: 120_000 }, async (name) => {
  const { call, read, write } = project({
    "bundle.mthds": method(METHODS[name]),
    "tests/own.test.toml": OWN[name] ?? "",
  });
  const { passed } = await call("test", { path: ".", generate: true });
  const names = ["bundle.mthds", "tests/own.test.toml", "tests/generated.test.toml"];
  const files = Object.fromEntries(names.map((file) => [file, read(file)]));
  for (const target of targetsOf(METHODS[name])) {
    write(files);
    const to = /^concept\.\w+$/.test(target) ? "Renamed" : "renamed";
    const edited = await call("edit", { path: ".", changes: [{ op: "rename", target, to }] });
    expect(edited.validation?.is_valid, `${target}: ${edited.message}`).toBe(true);
    const tested = await call("test", { path: "." });
    expect(tested.passed, `${target}: ${tested.message}`).toBe(passed);
    // A case that was no longer known as generated would stay, beside its successor.
    expect((await call("test", { path: ".", generate: true })).passed, target).toBe(passed);
  }
});

it("a pipe that takes a code of another domain is still told from its namesake", async () => {
  const pipes = { m: sequence({}, "Text", step("work", "a"), step("other.job", "b")), work: llm() };
  const { call, read } = project({
    "a.mthds": bundle(pipes, {}, { main_pipe: "m" }),
    "b.mthds": bundle({ job: llm() }, {}, { domain: "other" }),
  });
  await call("test", { path: ".", generate: true });
  await call("edit", { path: ".", changes: [{ op: "rename", target: "pipe.job", to: "work" }] });
  expect(read("generated.test.toml")).toContain('steps = ["m", "d.work", "other.work"]');
  expect(await call("test", { path: "." })).toMatchObject({ passed: 1, failed: 0 });
});
