import { execa } from "execa";
import { expect, it } from "vitest";
import { bundle, llm, pythonFunction } from "../support/methods.js";
import { connect } from "../support/process.js";
import { project } from "../support/project.js";

const blocks = (text, language) =>
  [...text.matchAll(new RegExp(`\`\`\`${language}\n([^\`]*)\`\`\``, "g"))].map(([, block]) => block);

it("an agent builds a method of every pipe type from what the server tells it", async () => {
  const own = project({ "m/funcs/text.py": pythonFunction() });
  const { client, call } = await connect(own);
  const { resources } = await client.listResources();
  const pages = await Promise.all(
    resources
      .filter(({ name }) => name.startsWith("pipes/"))
      .map(async ({ uri }) => (await client.readResource({ uri })).contents[0].text),
  );
  const specs = pages.flatMap((page) => blocks(page, "json"));
  expect(specs).toHaveLength(13);

  const { example } = await call("concept", { spec: {} });
  const concepts = [example, { concept_code: "Reply", description: "An answer", refines: "Text" }];
  const toml = (name) => async (spec) => {
    const result = await call(name, { spec });
    expect(result).toMatchObject({ success: true, warnings: [] });
    return result.toml;
  };
  const parts = {
    concepts: await Promise.all(concepts.map(toml("concept"))),
    pipes: await Promise.all(specs.map(toml("pipe"))),
  };
  await call("assemble", { domain: "reviews", main_pipe: "answer_text", ...parts, output: "m/bundle.mthds" });
  const { validated_pipes } = await call("validate", { path: "m" });
  expect(validated_pipes).toHaveLength(13);
  for (const { pipe_code: pipe } of validated_pipes) {
    const { inputs } = await call("inputs", { path: "m", pipe });
    expect(await call("run", { path: "m", pipe, inputs })).toMatchObject({ success: true });
  }
  await call("inputs", { path: "m", save: true });
  expect(await call("run", { path: "m" })).toMatchObject({ output: { concept: "reviews.Reply" }, model_calls: 1 });
  for (const [name, args] of [
    ["fix", {}],
    ["graph", { format: "json" }],
    ["types", { target: "zod" }],
    ["methods", {}],
    ["package", { action: "init" }],
    ["package", { action: "validate" }],
  ]) {
    expect(await call(name, { path: "m", ...args })).toMatchObject({ success: true });
  }
});

it("the prompts carry the request, both modes, and the steps that the guide tool gives", async () => {
  const { client, call } = await connect(project());
  const { prompts } = await client.listPrompts();
  expect(prompts.map(({ name }) => name)).toEqual(["build", "edit", "fix", "inputs"]);
  const texts = await Promise.all(
    prompts.map(
      async ({ name }) =>
        (await client.getPrompt({ name, arguments: { request: "Sort mail" } })).messages[0].content.text,
    ),
  );
  for (const text of texts) expect(text).toMatch(/Automatic.*Interactive.*Sort mail/s);
  for (const [index, { name }] of prompts.entries())
    expect(texts[index]).toBe(`${(await call("guide", { topics: [name] })).text}\n\nThe user's request: Sort mail`);
  expect((await client.readResource({ uri: "mthds://guide" })).contents[0].text.trimEnd()).toBe(
    (await call("guide", {})).text,
  );
});

it("fifty calls at once on one file lose no edit", async () => {
  const { call } = await connect(project({ "b.mthds": bundle({ first: llm() }) }));
  const add = (index) =>
    call("assemble", {
      output: "b.mthds",
      merge: true,
      pipes: [`[pipe.p${index}]\ntype = "PipeLLM"\ndescription = "d"\noutput = "Txt"\n`],
    });
  const results = await Promise.all(
    Array.from({ length: 50 }, (_, index) => (index % 2 ? call("fix", { path: "b.mthds" }) : add(index))),
  );
  expect(results.filter(({ success }) => !success)).toEqual([]);
  expect((await call("fix", { path: "b.mthds" })).validation).toMatchObject({ is_valid: true, total_pipes: 26 });
});

it("the demo meets its error, mends it and runs, in six exchanges and 12,000 characters at most", async () => {
  const { stdout } = await execa(process.execPath, ["scripts/run-ts.mjs", "examples/demo.ts"]);
  expect(stdout).toMatch(/is_valid: false.*Did you mean 'summary'.*is_valid: true.*For billing/s);
  const [, exchanges, characters] = /(\d+) exchanges and (\d+) characters/.exec(stdout).map(Number);
  expect([exchanges <= 6, characters <= 12_000]).toEqual([true, true]);
});
