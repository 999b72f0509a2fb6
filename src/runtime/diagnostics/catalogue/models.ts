import { defineError, defineWarning } from "../diagnostic.js";

interface Named {
  pipe: string;
  reference: string;
  type: string;
}

export const unknownModel = defineError<Named & { retired: boolean }>({
  code: "model.unknown",
  errorType: "unknown_model",
  domain: "config",
  summary: "The model deck has no such preset, alias, waterfall or model for this type of pipe.",
  message: ({ pipe, reference, type }) =>
    `Pipe '${pipe}' names the ${type} model '${reference}', which the model deck does not have.`,
  hint: ({ type, retired }) =>
    `${retired ? "The March 2026 deck had it. " : ""}Call models with type '${type}' and choose one, or remove 'model' for the default.`,
});

export const unknownInlineModel = defineWarning<Named>({
  code: "model.unknown",
  errorType: "unknown_inline_model",
  summary: "Inline settings name an unknown model, in a type of pipe where the runtime finds that only in a live run.",
  message: ({ pipe, reference }) =>
    `The settings of pipe '${pipe}' name '${reference}', which the model deck does not have; a live run would fail.`,
  hint: ({ type }) => `Call models with type '${type}' and choose one.`,
});

export const emptyModel = defineError<Named>({
  code: "method.model_setting_invalid",
  errorType: "invalid_model_reference",
  summary: "A model reference has no name.",
  message: ({ pipe, reference }) => `Pipe '${pipe}' has the model '${reference}', which names nothing.`,
  hint: () => "Write $preset, @alias, ~waterfall or a model's handle.",
});

export const unspecifiedModel = defineError<{ pipe: string; type: string }>({
  code: "model.unspecified",
  errorType: "model_required",
  summary: "A pipe names no model, and the deck has no default for its type.",
  message: ({ pipe, type }) => `Pipe '${pipe}' names no model, and the deck has no default ${type} model.`,
  hint: ({ type }) => `Set 'model'; models with type '${type}' lists them.`,
});

interface Lack {
  pipe: string;
  handle: string;
  capability: string;
}

const lack = {
  code: "model.capability_unsupported",
  errorType: "model_capability_unsupported",
  message: ({ pipe, handle, capability }: Lack) =>
    `Pipe '${pipe}' uses the model '${handle}', which does not take ${capability}.`,
  hint: () => "Choose another model, or do without it.",
};

export const incapableModel = defineError<Lack>({
  ...lack,
  summary: "The model does not take what the pipe gives it.",
});

export const doubtfulModel = defineWarning<Lack>({
  ...lack,
  summary: "The same, where the runtime finds it only in a live run.",
});

export const partialDeck = defineWarning<{ source: string }>({
  code: "pipelex.config.invalid",
  errorType: "model_deck_partial",
  summary: "The model deck in use lacks sections, which the embedded deck stands in for.",
  message: ({ source }) =>
    `The model deck in ${source} is partial, and the reference runtime would refuse to start with it.`,
  hint: () => "Put the stock deck's files beside it: a deck folder replaces the runtime's own, whole.",
});

export const unservedModel = defineWarning<Named & { isDefault: boolean; source: string }>({
  code: "model.unavailable",
  errorType: "model_unavailable",
  summary:
    "A pipe's alias, preset or waterfall leads to no model of an enabled backend, which the runtime finds only in a live run.",
  message: ({ pipe, reference, isDefault }) =>
    `Pipe '${pipe}' ${isDefault ? "takes the default" : "names the"} model '${reference}', which leads to no model of an enabled backend; a live run would fail.`,
  hint: ({ type, source }) => `Call models with type '${type}' and set one on the pipe, or mend the deck in ${source}.`,
});

const MIGRATE = "Run 'pipelex migrate', which removes what a former release left.";

const CONFIG_FAULTS = {
  not_toml: [() => "is not TOML", "Mend it, or remove it."],
  retired_table: [(name) => `has the table '${name}' of a former release`, MIGRATE],
  retired_backend: [(name) => `uses '${name}', a backend of a former release`, MIGRATE],
  no_models_file: [
    (name) => `enables '${name}', which has no file in backends/`,
    "Set enabled = false, or add that file.",
  ],
  no_profile: [(name) => `makes '${name}' the active profile, and has none of that name`, "Name one of its profiles."],
  deck_key: [
    (name) => `has the unknown key '${name}'`,
    "Correct it: each section, as [llm], has aliases, waterfalls, presets and its default choices.",
  ],
  route_to_nowhere: [
    (name) => `routes to '${name}', which backends.toml does not enable`,
    "Enable that backend, or route to another.",
  ],
  preset_setting: [
    (name) => `has an unknown key or a wrong value at '${name}'`,
    "A preset takes what a pipe's inline model table does.",
  ],
  unknown_override: [
    (name) => `names '${name}' in llm.choice_overrides, and does not define it`,
    "Define it, or write 'disabled'.",
  ],
  no_temperature: [(name) => `has the llm preset '${name}' with no temperature`, "Give it one."],
} as const satisfies Record<string, readonly [(name: string) => string, string]>;

/** Something in the runtime's own configuration with which it does not start. */
export interface ConfigFault {
  readonly path: string;
  readonly fault: keyof typeof CONFIG_FAULTS;
  readonly name: string;
}

export const brokenConfig = defineWarning<ConfigFault>({
  code: "pipelex.config.invalid",
  errorType: "runtime_config_invalid",
  summary: "The project's or the user's `.pipelex/` holds something with which the reference runtime does not start.",
  message: ({ path, fault, name }) =>
    `The reference runtime would refuse its configuration: ${path} ${CONFIG_FAULTS[fault][0](name)}.`,
  hint: ({ fault }) => CONFIG_FAULTS[fault][1],
});
