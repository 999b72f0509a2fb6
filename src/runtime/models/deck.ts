import { type DeckSection, deckSectionSchema, type ModelType } from "../../schemas/deck.js";
import type { ConfigFault } from "../diagnostics/catalogue/models.js";
import stock from "./stock-deck.json" with { type: "json" };

export interface Handle {
  readonly backends: readonly string[];
  /** What it takes: kinds of input, and `effort` or `budget` where it reasons. */
  readonly takes: readonly string[];
  /** False for a model that only the user's own files name, whose reasoning is not known. */
  readonly isStock: boolean;
}

export interface Catalogue extends DeckSection {
  readonly handles: ReadonlyMap<string, Handle>;
}

export interface Deck {
  /** `embedded`, or the folder that it was read from. */
  readonly source: string;
  /** It lacks parts that the reference runtime needs, which the embedded deck stands in for. */
  readonly isPartial: boolean;
  /** What else in the configuration would keep the reference runtime from starting. */
  readonly faults: readonly ConfigFault[];
  of(type: ModelType): Catalogue;
}

/** The build skill's talents, and the model reference that each stands for. */
export const TALENTS: Readonly<Partial<Record<ModelType, Readonly<Record<string, string>>>>> = stock.talents;

/** @quirk retired-models: The reference's stock deck no longer has these references, which that of March 2026 had. */
export const RETIRED: Readonly<Partial<Record<ModelType, readonly string[]>>> = stock.retired;

/** @quirk stock-deck: The reference comes with a deck, whose presets, aliases and waterfalls any method may name. */
export const STOCK_SECTIONS: Readonly<Record<ModelType, object>> = stock.deck;

export function stockHandles(type: ModelType): Map<string, Handle> {
  return new Map(
    Object.entries(stock.handles[type]).map(([name, row]) => {
      const [backends = [], takes = []] = row.split(" | ").map((words) => words.split(" "));
      return [name, { backends, takes, isStock: true }];
    }),
  );
}

/** A deck that makes each type's catalogue when it is first asked for. */
export function lazyDeck(source: string, isPartial: boolean, make: (type: ModelType) => Catalogue): Deck {
  const made: Partial<Record<ModelType, Catalogue>> = {};
  return { source, isPartial, faults: [], of: (type) => (made[type] ??= make(type)) };
}

export const EMBEDDED_DECK: Deck = lazyDeck("embedded", false, (type) => ({
  ...deckSectionSchema.parse(STOCK_SECTIONS[type]),
  handles: stockHandles(type),
}));
