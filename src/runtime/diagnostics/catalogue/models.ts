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
