import { z } from "zod/v3";
import { argumentFailure, Failure } from "../runtime/diagnostics/failure.js";
import { type Deck, TALENTS } from "../runtime/models/deck.js";
import { loadDeck } from "../runtime/models/load-deck.js";
import { nearModels, resolveModel } from "../runtime/models/resolve.js";
import { listNames } from "../runtime/text/wording.js";
import { MODEL_TYPES, type ModelType } from "../schemas/deck.js";
import { clip, didYouMean } from "./arguments.js";
import { defineTool } from "./tool.js";

const MOST_PAIRS = 120;

const byType = <Entry extends z.ZodTypeAny>(entry: Entry) => z.record(entry).optional();

function checkBackend(backend: string, deck: Deck): void {
  const known = new Set(
    MODEL_TYPES.flatMap((type) => [...deck.of(type).handles.values()].flatMap(({ backends }) => backends)),
  );
  if (known.has(backend)) return;
  throw argumentFailure(
    `There is no backend '${clip(backend)}'.`,
    `${didYouMean(backend, known)}The backends are ${listNames(known)}.`,
  );
}

function listing(deck: Deck, types: readonly ModelType[], backend: string | undefined) {
  const each = <Entry>(make: (type: ModelType) => Entry) => Object.fromEntries(types.map((type) => [type, make(type)]));
  const isServed = (type: ModelType, reference: string): boolean => {
    const handles = resolveModel(reference, deck.of(type))?.handles ?? [];
    return backend === undefined || handles.some((name) => deck.of(type).handles.get(name)?.backends.includes(backend));
  };
  const served = <Entry>(
    type: ModelType,
    table: Readonly<Record<string, Entry>>,
    reference: (name: string, entry: Entry) => string,
  ) => Object.entries(table).filter(([name, entry]) => isServed(type, reference(name, entry)));
  return {
    presets: each((type) =>
      served(type, deck.of(type).presets, (name) => `$${name}`).map(([name, { model }]) => ({ name, model })),
    ),
    aliases: each((type) => Object.fromEntries(served(type, deck.of(type).aliases, (name) => `@${name}`))),
    waterfalls: each((type) => Object.fromEntries(served(type, deck.of(type).waterfalls, (name) => `~${name}`))),
    talent_mappings: each((type) => Object.fromEntries(served(type, TALENTS[type] ?? {}, (_, reference) => reference))),
  };
}

function checked(reference: string, deck: Deck, types: readonly ModelType[]) {
  const matches = types.flatMap((type) => {
    const resolution = resolveModel(reference, deck.of(type));
    const models = resolution?.handles.map((handle) => ({
      handle,
      backends: [...(deck.of(type).handles.get(handle)?.backends ?? [])],
    }));
    return resolution ? [{ type, kind: resolution.kind, models: models ?? [], settings: resolution.settings }] : [];
  });
  if (matches.length > 0) return { reference, matches };
  const suggestions = [...new Set(types.flatMap((type) => nearModels(reference, deck.of(type))))].slice(0, 5);
  throw new Failure({
    errorType: "PipeOperatorModelChoiceError",
    domain: "config",
    message: `The model deck has no '${clip(reference)}'${types.length === 1 ? ` of type ${types[0]}` : ""}.`,
    hint: `${suggestions.length > 0 ? `Did you mean ${listNames(suggestions, "or")}? ` : ""}Call models without check for the list.`,
    details: { code: "model.unknown", suggestions, deck_source: deck.source },
  });
}

export const modelsTool = defineTool({
  name: "models",
  description:
    "List what a pipe's model can be: $presets, @aliases and ~waterfalls, and the talents that stand for them, by type. Or check one reference.",
  input: {
    type: z.array(z.enum(MODEL_TYPES)).optional().describe("Only these types"),
    backend: z.string().optional().describe("Only what this backend serves, as openai"),
    check: z.string().optional().describe("A reference to resolve, as $writing-factual"),
    profile: z.string().optional().describe("A profile of .pipelex-dev/test_profiles.toml, to expand"),
    offset: z.number().int().min(0).optional().describe("Skip this many of its pairs"),
  },
  output: {
    presets: byType(z.array(z.object({ name: z.string(), model: z.string() }))),
    aliases: byType(z.record(z.string())),
    waterfalls: byType(z.record(z.array(z.string()))),
    talent_mappings: byType(z.record(z.string())),
    check: z
      .object({
        reference: z.string(),
        matches: z.array(
          z.object({
            type: z.string(),
            kind: z.string(),
            models: z.array(z.object({ handle: z.string(), backends: z.array(z.string()) })),
            settings: z.record(z.unknown()).optional(),
          }),
        ),
      })
      .optional(),
    profile: z
      .object({
        name: z.string(),
        description: z.string().optional(),
        pairs: z.array(z.object({ type: z.string(), model: z.string(), backend: z.string() })),
        pairs_omitted: z.number().optional(),
        next_offset: z.number().optional(),
        unmatched: z.array(z.string()),
      })
      .optional(),
    deck_source: z.string(),
  },
  effects: { writes: false, destructive: false, openWorld: false },
  async handler({ type, backend, check, profile, offset = 0 }, { workspace }) {
    const deck = loadDeck(workspace);
    const types = type?.length ? type : MODEL_TYPES;
    if (backend !== undefined) checkBackend(backend, deck);
    if (profile !== undefined) {
      const expanded = (await import("../runtime/models/profiles.js")).expandProfile(profile, types, deck, workspace);
      const pairs = expanded.pairs.filter((pair) => pair.backend === (backend ?? pair.backend));
      const end = offset + MOST_PAIRS;
      const more = pairs.length > end ? { pairs_omitted: pairs.length - end, next_offset: end } : {};
      return { profile: { ...expanded, pairs: pairs.slice(offset, end), ...more }, deck_source: deck.source };
    }
    return {
      ...(check === undefined ? listing(deck, types, backend) : { check: checked(check, deck, types) }),
      deck_source: deck.source,
    };
  },
});
