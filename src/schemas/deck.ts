import { z } from "zod/v3";

export const MODEL_TYPES = ["llm", "extract", "img_gen", "search", "judgment", "doc_gen"] as const;

export type ModelType = (typeof MODEL_TYPES)[number];

const choice = z.union([z.string(), z.object({ model: z.string() }).passthrough()]);

/** One type's table in a deck file. Keys that do not bear on a verdict are passed over. */
export const deckSectionSchema = z.object({
  aliases: z.record(z.string()).default({}),
  waterfalls: z.record(z.array(z.string())).default({}),
  presets: z.record(z.object({ model: z.string() }).passthrough()).default({}),
  choice_default: choice.optional(),
  choice_defaults: z.record(z.unknown()).default({}),
});

export type DeckSection = z.output<typeof deckSectionSchema>;
export type Preset = DeckSection["presets"][string];
