import type { Concept } from "./concept.js";

/** Gives a search of all that a concept's fields hold, at any depth. It looks at each concept once. */
function searchFor(isFound: (held: Concept, holder: Concept) => boolean): (concept: Concept) => Concept | undefined {
  const answers = new WeakMap<Concept, Concept | undefined>();
  const search = (concept: Concept): Concept | undefined => {
    if (answers.has(concept)) return answers.get(concept);
    let found: Concept | undefined;
    for (const { type } of concept.fields.values()) {
      const item = type.kind === "list" ? type.item : type;
      if (item.kind === "concept") found ??= isFound(item.concept, concept) ? item.concept : search(item.concept);
    }
    answers.set(concept, found);
    return found;
  };
  return search;
}

export const imageWithin = searchFor(({ native }) => native === "Image");

/** A concept with a Python class, in a field of one whose structure is written in a bundle. */
export const classWithin = searchFor((held, holder) => held.className !== undefined && holder.className === undefined);
