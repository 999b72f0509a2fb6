import type { Multiplicity } from "../../schemas/names.js";
import type { Step } from "../../schemas/pipes/common.js";
import type { WiredStep, Wiring } from "../../schemas/pipes/wiring.js";
import { isTable } from "../../schemas/toml.js";
import type { Flow } from "../concepts/concept.js";
import { valueAt } from "../documents/check-shape.js";
import { type Place, within } from "../text/place.js";
import type { Pipe } from "./model.js";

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

export const stepsOf = ({ wiring }: Pipe): readonly WiredStep[] => wiring?.steps ?? [];

/** Undefined for a binding, and where the reference does not resolve. */
export const calleeOfStep = (pipe: Pipe, step: Step): Pipe | undefined => pipe.callee(step.pipe ?? "");

/** Where a step is written, or one of its keys. */
export function placeOfStep({ place }: Pick<Pipe, "place">, step: WiredStep, key?: keyof Step): Place {
  if (key === undefined) return within(place, ...step.path);
  return within(place, ...(step.keyPaths?.[key] ?? [...step.path, key]));
}

/** A labelled outcome is a table, and names its pipe one key further down than a plain one. `written` is the pipe's table. */
export function withLabelledCalls(wiring: Wiring | undefined, written: unknown): Wiring | undefined {
  if (wiring?.order !== "one_of") return wiring;
  const steps = wiring.steps.map((step) => (isTable(valueAt(written, step.path)) ? { ...step, keyPaths: {} } : step));
  return { ...wiring, steps };
}

/** What a step that calls a pipe gives. */
export function flowOfStep(step: Step, { output }: Pipe): Flow {
  return { concept: output.concept, multiplicity: stepMultiplicity(step, output.multiplicity) };
}

/** The name that a path such as `bill.total` starts from. */
export const rootOf = (path: string): string => path.split(".", 1).join("");
