import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { project } from "../../support/project.js";

const llm = (pipe_code, more = {}) => ({
  pipe_code,
  type: "PipeLLM",
  description: "d",
  output: "Text",
  prompt: "Go",
  ...more,
});
const BILL = { concept_code: "Bill", description: "b", structure: { total: { type: "number", description: "t" } } };
const HEADER = { domain: "d", main_pipe: "read" };

it("one call with specs gives what the calls of concept and pipe give, however the specs are sent", async () => {
  const pipe_specs = [llm("read", { output: "Bill" }), llm("other")];
  const { call } = project({ "pipes.json": JSON.stringify(pipe_specs) });
  const concepts = [(await call("concept", { spec: BILL })).toml];
  const pipes = await Promise.all(pipe_specs.map(async (spec) => (await call("pipe", { spec })).toml));
  const long = await call("assemble", { ...HEADER, concepts, pipes });
  expect(long).toMatchObject({ validation: { is_valid: true, total_pipes: 2 } });
  for (const args of [
    { concept_specs: [BILL], pipe_specs },
    { concept_specs: JSON.stringify(BILL), pipe_specs: JSON.stringify(pipe_specs) },
    { concepts, pipe_specs: ["pipes.json"] },
    { concepts, pipes: [pipes[0]], pipe_specs: [JSON.stringify(pipe_specs[1])] },
  ])
    expect(await call("assemble", { ...HEADER, ...args })).toEqual(long);
});

it("reports the faults of all the specs at once, each by its spec, and writes nothing", async () => {
  const { call, root } = project();
  const result = await call("assemble", {
    ...HEADER,
    output: "m/b.mthds",
    concept_specs: [
      BILL,
      { concept_code: "Odd", description: "o", structure: { a: { type: "txt", description: "a" } } },
    ],
    pipe_specs: [llm("read"), llm("slip", { modle: "$retrieval" }), llm(undefined), 7, llm("read")],
  });
  expect(result).toMatchObject({ success: false, error_domain: "input", message: expect.stringContaining("5 specs") });
  expect(result.validation_errors).toMatchObject([
    { location: { file: "concept_specs[1]" }, concept_code: "Odd", path: "structure.a.type" },
    { location: { file: "pipe_specs[1]" }, pipe_code: "slip", path: "modle" },
    { location: { file: "pipe_specs[2]" }, path: "pipe_code" },
    { location: { file: "pipe_specs[3]" }, message: "The spec is not a JSON object." },
    { location: { file: "pipe_specs[4]" }, code: "method.name_conflict" },
  ]);
  expect(Object.keys(result.help)).toEqual(["concept", "PipeLLM"]);
  expect(readdirSync(root)).toEqual([]);
});

it("says what it upgraded in a spec", async () => {
  const pipe_specs = [llm("read", { inputs: { x: "Text" }, prompt: "Read @x now" })];
  expect(await project().call("assemble", { ...HEADER, pipe_specs })).toMatchObject({
    validation: { is_valid: true },
    warnings: [{ pipe_code: "read", location: { file: "pipe_specs[0]" } }],
  });
});

it("merges specs, and points to edit for a part of one", async () => {
  const { call, read } = project();
  const merge = { output: "b.mthds", merge: true };
  await call("assemble", { ...HEADER, output: "b.mthds", pipe_specs: [llm("read")] });
  expect(await call("assemble", { ...merge, pipe_specs: [llm("more")] })).toMatchObject({
    validation: { total_pipes: 2 },
  });
  const before = read("b.mthds");
  expect(await call("assemble", { ...merge, pipe_specs: [{ pipe_code: "read", prompt: "New" }] })).toMatchObject({
    hint: expect.stringContaining("call edit"),
  });
  expect(read("b.mthds")).toBe(before);
});

it("its verdict is that of the folder, with its other bundles", async () => {
  const { call, write } = project({ "m/shared.mthds": 'domain = "d"\n[concept]\nNote = "n"\n' });
  const args = { ...HEADER, output: "m/b.mthds", overwrite: true, pipe_specs: [llm("read", { output: "Note" })] };
  expect(await call("assemble", args)).toMatchObject({ main_pipe: "read", validation: { is_valid: true } });
  write({ "m/twin.mthds": 'domain = "d"\n[concept]\nNote = "again"\n' });
  const { validation } = await call("assemble", args);
  expect(validation.is_valid).toBe(false);
  expect(validation.validation_errors).toEqual((await call("validate", { path: "m" })).validation_errors);
});

it("judges a bundle that its folder leaves out, and not the folder in its place", async () => {
  const { call } = project({ ".gitignore": "draft.mthds\n", "good.mthds": 'domain = "g"\n' });
  const pipe_specs = [llm("read", { output: "Unknown" })];
  expect(await call("assemble", { ...HEADER, output: "draft.mthds", pipe_specs })).toMatchObject({
    validation: { is_valid: false, validation_errors: [{ location: { file: "draft.mthds" } }] },
  });
});
