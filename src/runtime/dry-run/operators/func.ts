import type { Stuff } from "../../concepts/data.js";
import type { Frame } from "../run.js";
import { LIST_SIZES } from "./outputs.js";

export function runFunc({ pipe, run }: Frame): Stuff {
  const { concept, multiplicity } = pipe.output;
  const asList = run.validating && multiplicity !== "single";
  // A function returns the class itself, and the concept is only built on that class.
  const made = concept.className === undefined ? concept : { ...concept };
  return {
    ...run.mocks.stuff({ concept: made, multiplicity: asList ? "list" : multiplicity }, LIST_SIZES.function),
    concept,
  };
}
