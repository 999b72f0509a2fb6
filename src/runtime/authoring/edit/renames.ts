import { staleName, untracedField } from "../../diagnostics/catalogue/editing.js";
import { argumentFailure } from "../../diagnostics/failure.js";
import type { NameIndex } from "../../library/names/index.js";
import { locate } from "../../toml/locate.js";
import { Refusal, type Renaming, renameDeclared, renameDomain, renameLinked } from "../rename.js";
import type { Draft } from "./draft.js";
import { foreignUses } from "./foreign-uses.js";
import { type Named, namedBy } from "./named.js";
import { findTarget, type Wanted } from "./target.js";

function renamingOf(index: NameIndex, named: Named, fresh: string): Renaming {
  if ("name" in named) return renameLinked(index, named.name, fresh);
  if (named.of === "domain") return renameDomain(index, named.text, fresh);
  return renameDeclared(index, named.of, named.domain, named.text, fresh);
}

export function renameTarget(draft: Draft, wanted: Wanted, fresh: string): void {
  const { index, sources, warnings } = draft;
  const named = namedBy(index, findTarget(draft, { ...wanted, isByDomain: true }));
  const old = named.text;
  if (old === fresh) return;
  const renaming = renamingOf(index, named, fresh);
  if (renaming instanceof Refusal) {
    const { reason, hint, place } = renaming;
    const details = { code: "mthds_mcp.rename_refused", location: place && locate(place) };
    throw argumentFailure(`'${old}' cannot be renamed '${fresh.slice(0, 200)}': ${reason}.`, hint, details);
  }
  // A branch's result is read as a field of what its parallel gives.
  const isField =
    "name" in named &&
    named.name.linked.some(
      ({ home, uses }) => home.holds === "fields" || uses.some(({ place }) => place.path[2] === "branches"),
    );
  for (const { place } of isField ? index.untracedReadsOf(old) : [])
    warnings.push(untracedField.at(place, { old, fresh }));
  for (const { place } of foreignUses(sources, isField ? { ...named, of: "field" } : named))
    warnings.push(staleName.at(place, { old, fresh, file: place.file.name }));
  draft.apply(renaming);
}
