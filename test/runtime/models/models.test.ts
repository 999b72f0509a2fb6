import { join } from "node:path";
import { expect, it } from "vitest";
import { bundle, llm } from "../../support/methods.js";
import { errorTypes, project, tool, warningTypes, writeFiles } from "../../support/project.js";

const using = (model) => ({ content: bundle({ a: llm({}, "Text", { model }) }) });

it("lists by type and by backend", async () => {
  const all = await tool("models", {});
  expect(all).toMatchObject({
    deck_source: "embedded",
    talent_mappings: { llm: { "creative-writer": "$writing-creative" } },
    waterfalls: { extract: { "ocr-extractor": ["mistral-ocr"] } },
  });
  const some = await tool("models", { type: "extract", backend: "linkup" });
  expect(some.aliases).toEqual({ extract: { "default-extract-web-page": "linkup-fetch" } });
  expect(await tool("models", { backend: "opneai" })).toMatchObject({
    hint: expect.stringContaining("Did you mean 'openai'?"),
  });
});

it("says what a reference resolves to, or the nearest names", async () => {
  expect((await tool("models", { check: "$gen-image-fast" })).check.matches).toMatchObject([
    { type: "img_gen", kind: "preset", models: [{ handle: "gpt-image-1-mini" }] },
  ]);
  expect(await tool("models", { check: "@best-gtp", type: ["llm"] })).toMatchObject({
    error_domain: "config",
    suggestions: ["@best-gpt"],
  });
});

it("takes the project's deck over the home's, and that over the embedded one", async () => {
  const { call, root, home, write } = project();
  const deck = (name) => ({
    ".pipelex/inference/deck/1.toml": `[llm.presets]\n${name} = { model = "gpt-4o", temperature = 1 }\n[extract]\n[img_gen]\n[search]\n`,
  });
  writeFiles(home, deck("homely"));
  expect(await call("validate", using("$homely"))).toMatchObject({ is_valid: true, warnings: [] });
  expect(errorTypes(await call("validate", using("$vision")))).toEqual(["unknown_model"]);
  write(deck("ours"));
  expect(await call("models", {})).toMatchObject({
    deck_source: join(root, ".pipelex/inference/deck"),
    presets: { llm: [{ name: "ours" }] },
  });
  write({ ".pipelex/inference/deck/1.toml": "[llm" });
  expect(await call("validate", using("$ours"))).toMatchObject({
    error_type: "ModelDeckError",
    error_domain: "config",
  });
});

it("lays a partial deck over the embedded one, and says that the runtime would not", async () => {
  const { call } = project({ ".pipelex/inference/deck/x.toml": '[llm.aliases]\nmine = "gpt-4o"\n' });
  for (const model of ["@mine", "$vision"])
    expect(warningTypes(await call("validate", using(model)))).toEqual(["model_deck_partial"]);
});

it("knows only the models of enabled backends, where the user lists them", async () => {
  const { call } = project({
    ".pipelex/inference/backends.toml": "[a]\n[b]\nenabled = false\n",
    ".pipelex/inference/backends/a.toml": "[own]\n",
    ".pipelex/inference/backends/b.toml": "[off]\n",
  });
  expect([(await call("validate", using("own"))).is_valid, (await call("validate", using("off"))).is_valid]).toEqual([
    true,
    false,
  ]);
});

it("expands a profile, with its override file", async () => {
  const { call } = project({
    ".pipelex-dev/test_profiles.toml":
      '[collections.backends]\nbig = ["openai", "anthropic"]\n[collections.llm]\nsmall = ["claude-4.5-haiku"]\n[profiles.dev]\nbackends = ["@big", "linkup"]\nllm_models = ["gpt-4o-mini"]\nsearch_models = ["linkup:*", "!*-deep"]\n',
    ".pipelex-dev/test_profiles_override.toml":
      '[profiles.dev]\nllm_models = ["@small", "gpt-4o*", "!*mini", "gone"]\n',
  });
  const { profile } = await call("models", { profile: "dev" });
  expect(profile.pairs.map(({ model, backend }) => `${model} ${backend}`)).toEqual([
    "claude-4.5-haiku anthropic",
    "gpt-4o openai",
    "linkup-standard linkup",
  ]);
  expect(profile.unmatched).toEqual(["gone"]);
  expect(await call("models", { profile: "deev" })).toMatchObject({ hint: expect.stringContaining("'dev'") });
});
