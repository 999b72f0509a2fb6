import { expect, it } from "vitest";
import { bundle, prompting } from "../support/methods.js";
import { inline, project } from "../support/project.js";

const GOOD = bundle({ a: prompting({}, "Say hello") });
const SLIP = GOOD.replace("prompt =", "promt =");
const SOUND = { is_valid: true, is_runnable: true, total_pipes: 1, warnings: [] };

it("a valid verdict is one line, and is whole unless asked", async () => {
  expect(await inline("validate", GOOD, { brief: true })).toEqual({ success: true, ...SOUND });
  expect(await inline("validate", GOOD)).toMatchObject({ validated_pipes: [{}], pending_signatures: [] });
});

it("warnings and pending signatures stay", async () => {
  const content = `${GOOD}\n[concept.Idle]\ndescription = "d"\n[pipe.later]\ndescription = "d"\noutput = "Text"\n`;
  const method = `main_pipe = "later"\n${content.replace(/main_pipe.*\n/, "")}`;
  const [full, brief] = [await inline("validate", method), await inline("validate", method, { brief: true })];
  expect(full.warnings).not.toEqual([]);
  expect(brief).toEqual({ ...full, validated_pipes: undefined });
  expect(brief.pending_signatures).toHaveLength(1);
});

it("an invalid verdict loses only the hints that repeat", async () => {
  const unread = (name) => prompting({ [name]: "Text" }, "Go");
  const content = bundle({ a: unread("x"), b: unread("x"), c: unread("y"), d: unread("x") });
  const [full, brief] = [await inline("validate", content), await inline("validate", content, { brief: true })];
  const [a, b, c, d] = full.validation_errors;
  expect([b.hint, d.hint]).toEqual([a.hint, a.hint]);
  expect(brief).toEqual({ ...full, validation_errors: [a, { ...b, hint: undefined }, c, d] });
});

it("assemble gives a short verdict, and the text only where it wrote none", async () => {
  const pipe_specs = [{ pipe_code: "a", type: "PipeLLM", description: "d", output: "Text", prompt: "Go" }];
  const { call, read, root } = project();
  const args = { domain: "d", pipe_specs, brief: true };
  const written = await call("assemble", { ...args, output: "b.mthds" });
  expect(written).toEqual({ success: true, domain: "d", bundle_path: `${root}/b.mthds`, validation: SOUND });
  expect((await call("assemble", args)).toml).toBe(read("b.mthds"));
});

it.each([
  ["fix", SLIP, {}],
  ["edit", GOOD, { changes: [{ op: "set", target: "pipe.a.prompt", value: "Wave" }] }],
])("%s gives the text of a change only where it is not on disk", async (name, text, args) => {
  const { call, read } = project({ "b.mthds": text });
  const brief = (more) => call(name, { ...args, ...more, brief: true });
  const { diff } = await call(name, { ...args, path: "b.mthds", preview: true });
  expect(await brief({ path: "b.mthds", preview: true })).toMatchObject({ diff });
  const [saved, given] = [await brief({ path: "b.mthds" }), await brief({ content: text })];
  expect([saved.diff, saved.files, given.diff]).toEqual([undefined, undefined, undefined]);
  expect([saved.validation, saved.changed_files.length]).toEqual([SOUND, 1]);
  expect(Object.values(given.files)).toEqual([read("b.mthds")]);
});

it("a run keeps its trace only if it failed, or if prompts or a page of it were asked for", async () => {
  const run = (content, more) => inline("run", content, { mock_inputs: true, brief: true, ...more });
  const { trace, resolved_models: _, ...rest } = await run(GOOD, { brief: false });
  expect(await run(GOOD)).toEqual(rest);
  expect((await run(GOOD, { trace_offset: 0 })).trace).toEqual(trace);
  expect((await run(GOOD, { with_prompts: true })).trace[0].prompts).toEqual({ prompt: "Say hello" });
  const failing = bundle({ a: prompting({ n: "Number" }, "{{ 1 / n.number }}") });
  expect(await run(failing, { inputs: { n: 0 } })).toMatchObject({ success: false, trace: [{ status: "failed" }] });
});
