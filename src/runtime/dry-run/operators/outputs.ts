import { refines } from "../../concepts/compatibility.js";
import type { Concept } from "../../concepts/concept.js";
import { contentOf } from "../../concepts/conform.js";
import { Content, type Stuff } from "../../concepts/data.js";
import { unusableInput } from "../../diagnostics/catalogue/operators.js";
import { askedMultiplicity } from "../../library/steps.js";
import type { Frame } from "../run.js";

/**
 * @quirk mock-output-sizes: In the reference's dry run a model gives three items, and an extraction four pages.
 * A template's `items[2]` hangs on that.
 */
export const LIST_SIZES = { model: 3, function: 1, pages: 4 };

export function mockOutput({ pipe, request, run }: Frame, listSize = LIST_SIZES.model): Stuff {
  const { concept, multiplicity } = pipe.output;
  return run.mocks.stuff({ concept, multiplicity: askedMultiplicity(request, multiplicity) }, listSize);
}

/** A loose match can hand a pipe a value that only looks like what it needs. */
export function soleInput({ pipe, inputs, run }: Frame, accepted: readonly Concept[]): Content | undefined {
  const [[name, stuff] = []] = inputs;
  const slot = pipe.inputs.get(name ?? "");
  if (name === undefined || !stuff || !slot) return undefined;
  const { content } = stuff;
  const isAccepted = (concept: Concept): boolean => accepted.some((one) => refines(concept, one));
  if (content instanceof Content && isAccepted(content.concept)) return content;
  if (isAccepted(slot.concept) && slot.multiplicity === "single") {
    const concept = content instanceof Content ? content.concept.code : "a list";
    run.fault(
      unusableInput.at(slot.place, {
        pipe: pipe.code,
        type: pipe.blueprint.type,
        name,
        concept,
        expected: `a real ${slot.concept.code}, from its caller too`,
      }),
    );
  }
  return undefined;
}

/** A mock in which only the fields that the operator fills are set. */
export function partialMock({ pipe, run }: Frame, filled: readonly string[]): Content {
  const { concept } = pipe.output;
  const { fields } = run.mocks.content(concept);
  return contentOf(concept, Object.fromEntries([...fields].filter(([name]) => filled.includes(name))));
}
