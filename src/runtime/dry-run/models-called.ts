import { modelChoicesOf } from "../../schemas/pipe.js";
import { modelReferenceOf } from "../../schemas/pipes/common.js";
import { isTable } from "../../schemas/toml.js";
import { refines } from "../concepts/compatibility.js";
import { NATIVES } from "../concepts/natives.js";
import type { Pipe } from "../library/model.js";
import { askedMultiplicity } from "../library/steps.js";
import type { Deck } from "../models/deck.js";
import type { Request } from "./run.js";

/** Stands for a default that the deck does not name. */
const UNNAMED = "default";

function referenceIn(choice: unknown): string {
  const reference = isTable(choice) ? choice.model : choice;
  return typeof reference === "string" ? reference : UNNAMED;
}

/** The reference of each model that one run of a pipe calls, as the pipe writes it or else as the deck's default does. */
export function modelsCalled(pipe: Pipe, request: Request, calls: number, deck: Deck): string[] {
  const { traits, blueprint, output } = pipe;
  if (calls === 0 || !traits.modelType) return [];
  const { choice_default: fallback, choice_defaults: defaults } = deck.of(traits.modelType);
  const written = new Map(modelChoicesOf(blueprint).map(([key, choice]) => [key, modelReferenceOf(choice)]));
  const [model, second] = [written.get("model"), written.get("model_to_structure")];
  const forText = model ?? referenceIn(fallback ?? defaults.for_text);
  const forObject = referenceIn(fallback ?? defaults.for_object);
  // Two calls are a draft and its structuring.
  if (calls > 1) return [forText, second ?? forObject];
  const isText = askedMultiplicity(request, output.multiplicity) === "single" && refines(output.concept, NATIVES.Text);
  return [isText ? forText : (second ?? model ?? forObject)];
}
