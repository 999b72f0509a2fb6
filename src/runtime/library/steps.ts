import type { Multiplicity } from "../../schemas/names.js";
import type { Step } from "../../schemas/pipes/common.js";

export type Count = Pick<Step, "nb_output" | "multiple_output">;

/** How many a pipe gives when its caller asks for a count. */
export function askedMultiplicity(
  { nb_output: count, multiple_output: many }: Count,
  declared: Multiplicity,
): Multiplicity {
  if (count !== undefined && count > 0) return count === 1 ? "single" : count;
  return many && declared === "single" ? "list" : declared;
}

export function stepMultiplicity(step: Step, declared: Multiplicity): Multiplicity {
  return step.batch_over === undefined ? askedMultiplicity(step, declared) : "list";
}
