import type { FieldBlueprint } from "../../schemas/concept.js";
import { unknownHint } from "../diagnostics/catalogue/declarations.js";
import { misplacedHint, repeatedPart } from "../diagnostics/catalogue/facts.js";
import type { Report } from "../diagnostics/diagnostic.js";
import { type Place, within } from "../text/place.js";

type Site = "concept" | "field" | "input";

const SOLE_PARTS = ["title", "summary", "verdict"];

/** Standard 9.2, "Intent hints": the words of each key, and the one kind of site that it is for. */
const HINTS = new Map<string, { readonly words: readonly string[]; readonly site?: Site }>([
  ["intent", { words: "prose label code identifier question rating quantity photo screenshot scan".split(" ") }],
  ["role", { words: ["subject", "context", "guidance", "reference", "setting"], site: "input" }],
  ["part", { words: [...SOLE_PARTS, "metric", "body", "evidence", "detail"], site: "field" }],
]);

export function checkHints(
  hints: ReadonlyMap<string, string> | undefined,
  site: Site,
  owner: Place,
  report: Report,
): void {
  for (const [key, word] of hints ?? []) {
    const place = within(owner, "hints", key);
    const known = HINTS.get(key);
    if (!known) report(unknownHint.at(place, { word: key, known: [...HINTS.keys()] }));
    else if (!known.words.includes(word)) report(unknownHint.at(place, { word, known: known.words }));
    else if (known.site && known.site !== site) report(misplacedHint.at(place, { key, site: known.site }));
  }
}

export function checkParts(fields: ReadonlyMap<string, FieldBlueprint>, structure: Place, report: Report): void {
  const claims = new Map<string, string>();
  for (const [name, { hints }] of fields) {
    const part = hints?.get("part");
    if (part === undefined || !SOLE_PARTS.includes(part)) continue;
    const first = claims.get(part);
    if (first === undefined) claims.set(part, name);
    else report(repeatedPart.at(within(structure, name, "hints", "part"), { part, fields: [first, name] }));
  }
}
