import { stringify } from "smol-toml";
import { expect, it } from "vitest";
import { STOCK_SECTIONS } from "../../../src/runtime/models/deck.js";
import { bundle, llm, manifest } from "../../support/methods.js";
import { errorTypes, inline, project, warningTypes } from "../../support/project.js";

const INFERENCE = ".pipelex/inference";
const deck = (llmTables) => ({ [`${INFERENCE}/deck/all.toml`]: `[extract]\n[img_gen]\n[search]\n${llmTables}` });
const SOUND = '[llm.choice_defaults]\nfor_text = "gpt-4o"\n';

async function verdictWith(files, settings = {}) {
  const result = await project(files).call("validate", { content: bundle({ a: llm({}, "Text", settings) }) });
  expect(errorTypes(result)).toEqual([]);
  return (result.warnings ?? []).map(({ error_type, message }) => [error_type, message]);
}

it.each([
  ["'pipelex_gateway'", { [`${INFERENCE}/backends.toml`]: "[pipelex_gateway]\n" }],
  [
    "'pipelex_gateway'",
    { [`${INFERENCE}/routing_profiles.toml`]: 'active = "a"\n[profiles.a]\ndefault = "pipelex_gateway"' },
  ],
  ["'b' the active profile", { [`${INFERENCE}/routing_profiles.toml`]: 'active = "b"\n[profiles.a]\n' }],
  ["'cogt'", { ".pipelex/pipelex.toml": "[cogt.llm_config]\n" }],
  ["'cogt'", { ".pipelex/pipelex_override.toml": "[cogt]\nold = 1\n" }],
  ["unknown key 'aliases'", deck(`${SOUND}[aliases]\n`)],
  ["'llm.presets.hot.temperature'", deck(`${SOUND}[llm.presets]\nhot = { model = "gpt-4o", temperature = 3 }`)],
  ["'img_gen.presets.slow.steps'", deck(`${SOUND}[img_gen.presets]\nslow = { model = "flux-2", steps = 3 }`)],
  ["'$gone' in llm.choice_overrides", deck(`${SOUND}[llm.choice_overrides]\nfor_object = "$gone"`)],
  [
    "routes to 'xai'",
    {
      [`${INFERENCE}/backends.toml`]: "[openai]\n[xai]\nenabled = false\n",
      [`${INFERENCE}/routing_profiles.toml`]:
        'active = "a"\n[profiles.a]\ndefault = "openai"\nroutes = { "grok-*" = "xai" }',
    },
  ],
  ["pipelex.toml is not TOML", { ".pipelex/pipelex.toml": "[[" }],
  ["'llm.alias'", deck(`${SOUND}[llm.alias]\n`)],
  ["'cold' with no temperature", deck(`${SOUND}[llm.presets]\ncold = { model = "gpt-4o" }`)],
  [
    "enables 'b'",
    { ...deck(SOUND), [`${INFERENCE}/backends.toml`]: "[a]\n[b]\n", [`${INFERENCE}/backends/a.toml`]: "[gpt-4o]\n" },
  ],
])("says that the runtime would stop: %s", async (words, files) => {
  expect(await verdictWith(files)).toEqual([["runtime_config_invalid", expect.stringContaining(words)]]);
});

it("says nothing of a former backend that is off, of today's settings, or of a dead alias that no pipe uses", async () => {
  const files = {
    ...deck(`${SOUND}[llm.aliases]\ndead = "gone"\n`),
    [`${INFERENCE}/backends.toml`]: "[pipelex_gateway]\nenabled = false\n",
    ".pipelex/pipelex.toml": "[runtime.log]\n",
  };
  expect(await verdictWith(files)).toEqual([]);
});

it.each([
  ["@dead", '[llm.aliases]\ndead = "gone"'],
  ["@ring", '[llm.aliases]\nring = "@ring"'],
  ["~dry", '[llm.waterfalls]\ndry = ["gone"]'],
  ["$lost", '[llm.presets]\nlost = { model = "@gone", temperature = 1 }'],
])("warns of %s, which leads to no model", async (model, tables) => {
  expect(await verdictWith(deck(SOUND + tables), { model })).toEqual([
    ["model_unavailable", expect.stringContaining(`names the model '${model}'`)],
  ]);
});

it("says nothing of a copy of the stock deck", async () => {
  expect(await verdictWith({ [`${INFERENCE}/deck/all.toml`]: stringify(STOCK_SECTIONS) })).toEqual([]);
});

it("warns of a default that leads to no model", async () => {
  expect(await verdictWith(deck('[llm.choice_defaults]\nfor_text = "gone"'))).toEqual([
    ["model_unavailable", expect.stringContaining("takes the default model 'gone'")],
  ]);
});

it.each([
  [{ main_pipe: "a" }, "", ["manifest_without_main_pipe"]],
  [{ main_pipe: "a" }, 'main_pipe = "a"\n[exports.d]\npipes = ["a"]\n', []],
  [{}, "", []],
])("with the header %j and %j in the manifest, warns of %j", async (header, more, warnings) => {
  const files = { "a.mthds": bundle({ a: llm() }, {}, header), "METHODS.toml": manifest("example.com/a/tools", more) };
  expect(warningTypes(await inline("validate", files))).toEqual(warnings);
});
