import { expect, it } from "vitest";
import { CONCEPT_EXAMPLES, pipeExample } from "../../src/guide/examples.js";
import { INSTRUCTIONS } from "../../src/guide/instructions.js";
import { RECIPES } from "../../src/guide/recipes.js";
import { TOPICS } from "../../src/guide/topics.js";
import { WORKFLOWS } from "../../src/guide/workflows.js";
import { PIPE_SHAPES, PIPE_TYPES } from "../../src/schemas/pipe.js";
import { guideTool } from "../../src/tools/guide.js";
import { loadTools, TOOL_NAMES } from "../../src/tools/table.js";
import { inline, project, tool, warningTypes } from "../support/project.js";

const page = async (...topics) => (await tool("guide", { topics })).text;

/** The files as an agent is shown them. */
async function filesOf(...topics) {
  const listings = (await page(...topics)).matchAll(/^`([\w.]+)`:\n```\w+\n(.*?)```/gms);
  return Object.fromEntries([...listings].map(([, name, text]) => [name, text]));
}

it("the language's example is a call that builds a method, which runs", async () => {
  const { call } = project();
  const [, example] = /```json\n(.*?)```/s.exec(await page());
  expect((await call("assemble", JSON.parse(example))).validation).toMatchObject({ is_valid: true, warnings: [] });
  const mock_outputs = { read_mail: { summary: "Charged twice", team: "billing" } };
  const { output } = await call("run", { path: "feedback", inputs: { mails: ["a"] }, mock_outputs });
  expect(output.content.text).toBe("billing: Charged twice\n");
});

it("the language names each key that a type of pipe needs, as a refused spec costs a second call with them all", async () => {
  const lines = (await page()).split("\n");
  for (const type of PIPE_TYPES) {
    const line = lines.find((one) => one.startsWith("- ") && one.includes(type));
    const needed = Object.entries(PIPE_SHAPES[type]).filter(([, schema]) => !schema.isOptional());
    expect(line, type).toBeDefined();
    for (const [key] of needed)
      if (!["type", "description", "output"].includes(key)) expect(line).toContain(`\`${key}`);
  }
});

it("the language leaves room for a method and a recipe in 12,000 characters", async () => {
  expect(JSON.stringify(await page()).length).toBeLessThan(4000);
  for (const { name } of RECIPES) expect(JSON.stringify(await page(name)).length, name).toBeLessThan(2200);
});

it.each(RECIPES.filter(({ files }) => "bundle.mthds" in files))("$name is valid, sound, and runs", async ({ name }) => {
  const files = await filesOf(name);
  const verdict = await inline("validate", files);
  expect([verdict.is_runnable, warningTypes(verdict)]).toEqual([true, name === "python" ? ["python_not_run"] : []]);
  expect(await inline("run", files, { mock_inputs: true })).toMatchObject({ success: true });
});

const candidates = [5, 2, 9, 7].map((score) => ({ name: `N${score}`, score }));

it.each([
  ["lists", { candidates }, "3 of 4 passed.\n1. N9\n2. N7\n"],
  ["lists", { candidates: [] }, "0 of 0 passed.\n"],
  ["branching", { claim: { amount: 20, has_receipt: true } }, "Approved: 20.0"],
  ["branching", { claim: { amount: 200, has_receipt: true } }, "A manager will look at it."],
  ["branching", { claim: { amount: 20, has_receipt: false } }, "A manager will look at it."],
  ["optional", { job: { title: "Cook" } }, "Cook pays an unknown sum.\nSkills: none\n"],
  [
    "optional",
    { job: { title: "Cook", salary: 0, skills: ["a", "b"] }, note: "Soon" },
    "Cook pays 0.\nSkills: a, b\n<note>\nSoon\n</note>",
  ],
])("%s gives what the reference gives live: %j", async (name, inputs, text) => {
  expect((await inline("run", await filesOf(name), { inputs })).output.content).toEqual({ text });
});

it("the case of testing passes on the method of skipping", async () => {
  expect(await inline("test", await filesOf("skipping", "testing"))).toMatchObject({ passed: 1, failed: 0 });
});

it("the specs of the pipes' pages make one method, and each of its pipes runs", async () => {
  const { call } = project({
    "m/funcs/text.py": `from pipelex.core.memory.working_memory import WorkingMemory
from pipelex.core.stuffs.text_content import TextContent
from pipelex.system.registries.func_registry import pipe_func


@pipe_func()
def shout(working_memory: WorkingMemory) -> TextContent:
    return TextContent(text=working_memory.get_stuff_as_str("text").upper())
`,
  });
  const pipe_specs = PIPE_TYPES.map(pipeExample);
  const bundle = { domain: "d", concept_specs: CONCEPT_EXAMPLES, pipe_specs, output: "m/bundle.mthds" };
  expect((await call("assemble", bundle)).validation).toMatchObject({ is_runnable: true });
  for (const spec of pipe_specs) {
    expect(await page(spec.type)).toContain(JSON.stringify(spec));
    expect(await call("run", { path: "m", pipe: spec.pipe_code, mock_inputs: true })).toMatchObject({ success: true });
  }
});

it("gives each topic once, and names the topics when one is unknown", async () => {
  expect(await page("lists", "build", "lists")).toBe(`${await page("lists")}\n\n${await page("build")}`);
  expect(await tool("guide", { topics: ["pyton"] })).toMatchObject({
    error_type: "ArgumentError",
    hint: expect.stringMatching(/'python'.*language.*PipeJudge/),
  });
});

it("the instructions lead to every tool and recipe, and the workflows to every tool", () => {
  const steps = WORKFLOWS.map((workflow) => workflow.steps).join("\n");
  for (const name of TOOL_NAMES) {
    expect(INSTRUCTIONS).toMatch(new RegExp(`(?:^|\\d\\. |concept and |: |, )${name}\\b`, "m"));
    expect(steps).toContain(`\`${name}\``);
  }
  for (const { name } of [...RECIPES, ...WORKFLOWS])
    for (const text of [INSTRUCTIONS, guideTool.description]) expect(text).toContain(name);
});

it("a workflow names only tools, arguments, results and topics that exist", async () => {
  const known = (await loadTools()).flatMap(({ name, input, output }) => [
    name,
    ...Object.keys({ ...input, ...output }),
  ]);
  const others = "error_domain config hint id safe example may_fail_live init vendor rename move".split(" ");
  const named = WORKFLOWS.flatMap(({ steps }) => [...steps.matchAll(/`([a-z_]+)`/g)].map(([, name]) => name));
  expect(named.filter((name) => ![...known, ...others, ...TOPICS.keys()].includes(name))).toEqual([]);
});
