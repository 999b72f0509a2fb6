import { stringify } from "smol-toml";
import { STOCK_SECTIONS } from "../../../src/runtime/models/deck.js";
import { merged } from "../../../src/runtime/models/load-deck.js";
import { bundle, llm, operator } from "../../support/methods.js";
import { inItsFolder, refused, valid } from "../case.js";

const DECK = ".pipelex/inference/deck";
const naming = (model) => bundle({ a: llm({}, "Text", { model }) });
// Our copy of the deck lacks the settings that bear on no verdict.
const WHOLE = merged(STOCK_SECTIONS, {
  llm: { choice_defaults: { default_temperature: 1 } },
  img_gen: { default_quality: "medium" },
});

const withDeck = (model, deck, more = "") => ({
  "main.mthds": naming(model),
  [`${DECK}/1_all.toml`]: stringify(deck),
  [`${DECK}/x_more.toml`]: more,
});
const stopped = (files, warning, env = {}) => inItsFolder(valid(files, "no verdict"), { warnings: [warning], env });

const PIPES = {
  llm: ["PipeLLM", {}, "Text", { prompt: "Go." }],
  img_gen: ["PipeImgGen", {}, "Image", { prompt: "A kite" }],
  extract: ["PipeExtract", { d: "Document" }, "Page[]", {}],
  search: ["PipeSearch", {}, "SearchResult", { prompt: "Kites" }],
};

/** A pipe for each preset, alias and waterfall of one type in our copy of the deck. */
function namingEach([type, [pipeType, inputs, output, keys]]) {
  const { presets = {}, aliases = {}, waterfalls = {} } = STOCK_SECTIONS[type];
  const named = (sigil, table) => Object.keys(table).map((name) => sigil + name);
  const models = [...named("$", presets), ...named("@", aliases), ...named("~", waterfalls)];
  const pipes = models.map((model, index) => [`p${index}`, operator(pipeType, inputs, output, { ...keys, model })]);
  return bundle(Object.fromEntries(pipes));
}

export default {
  "stock-deck": Object.entries(PIPES).map((row) => valid(namingEach(row))),
  "retired-models": [refused("unknown_model", naming("@best-claude"))],
  "project-deck-first": [
    inItsFolder(valid(withDeck("@mine", WHOLE, '[llm.aliases]\nmine = "gpt-4o"'))),
    inItsFolder(refused("unknown_model", withDeck("$retrieval", { ...WHOLE, llm: { ...WHOLE.llm, presets: {} } }))),
  ],
  "deck-replaced-whole": [stopped(withDeck("gpt-4o", { llm: WHOLE.llm }), "model_deck_partial")],
  "both-defaults-resolved": [
    stopped(
      { ...withDeck("", WHOLE, '[llm.choice_defaults]\nfor_object = "@gone"'), "main.mthds": bundle({ a: llm() }) },
      "model_unavailable",
    ),
  ],
  "deck-checked-whole": [
    '[aliases]\nmine = "gpt-4o"',
    '[llm.presets]\nhot = { model = "gpt-4o", temperature = 3 }',
    '[llm.choice_overrides]\nfor_text = "disabled"\nfor_object = "@gone"',
  ].map((more) => stopped(withDeck("gpt-4o", WHOLE, more), "runtime_config_invalid")),
  "pipelex-home": [
    stopped({ "main.mthds": naming("gpt-4o"), "away/pipelex.toml": "[cogt]\nold = 1\n" }, "runtime_config_invalid", {
      PIPELEX_HOME: "away",
    }),
  ],
};
