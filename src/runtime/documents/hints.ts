import { unknownHint } from "../diagnostics/catalogue/declarations.js";
import type { Report } from "../diagnostics/diagnostic.js";
import { type Place, within } from "../text/place.js";

const INTENTS = ["prose", "label", "rating", "quantity"];

export function checkHints(hints: ReadonlyMap<string, string> | undefined, owner: Place, report: Report): void {
  for (const [key, word] of hints ?? []) {
    const place = within(owner, "hints", key);
    if (key !== "intent") report(unknownHint.at(place, { word: key, known: ["intent"] }));
    else if (!INTENTS.includes(word)) report(unknownHint.at(place, { word, known: INTENTS }));
  }
}
