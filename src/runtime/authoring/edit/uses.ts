import type { Location } from "../../../schemas/results.js";
import type { MethodSources } from "../../documents/sources.js";
import { locate } from "../../toml/locate.js";
import { Draft } from "./draft.js";
import { foreignUses } from "./foreign-uses.js";
import { namedBy, usesOf } from "./named.js";
import { findTarget } from "./target.js";

/** Every place that names what a target does, in the order of its file. */
export function findUses(sources: MethodSources, target: string, file?: string): (Location & { kind: string })[] {
  const draft = new Draft(sources);
  const { index } = draft;
  const named = namedBy(index, findTarget(draft, { target, file, isByDomain: true }));
  const untraced = named.of === "field" ? index.untracedReadsOf(named.text) : [];
  const uses = [
    ...usesOf(index, named),
    ...untraced.map(({ place }) => ({ kind: "untraced", place })),
    ...foreignUses(sources, named),
  ];
  const files = [...new Set(uses.map(({ place }) => place.file.name))];
  return uses
    .map(({ kind, place }) => ({ ...locate(place), kind }))
    .sort((a, b) => files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line || a.column - b.column);
}
