import { isDeepStrictEqual } from "node:util";
import { STEP_KEYS, type Step } from "../../schemas/pipes/common.js";
import type { Library, Pipe } from "../library/model.js";
import { calleeOfStep, stepsOf } from "../library/steps.js";
import { type Place, within } from "../text/place.js";
import type { Miss } from "./miss.js";
import { nameOf, pipeNamed } from "./names.js";

/** The step's own keys, with its pipe named as a case names it. */
function plainStep(step: Step, callee: Pipe | undefined, library: Library): Step {
  const named = { ...step, pipe: callee ? nameOf(callee, library) : step.pipe };
  return Object.fromEntries(STEP_KEYS.flatMap((key) => (named[key] === undefined ? [] : [[key, named[key]]])));
}

/** What each step of a sequence, a parallel or a batch calls, reads and stores. A run shows a condition's outcomes. */
export function wiringOf(pipe: Pipe, library: Library): Step[] {
  const steps = pipe.wiring?.order === "one_of" ? [] : stepsOf(pipe);
  return steps.map((step) => plainStep(step, calleeOfStep(pipe, step), library));
}

/** Mocks of one concept are alike, so a run alone would not show that a step reads or stores another value. */
export function changedWiring(pipe: Pipe, wanted: readonly Step[], place: Place, library: Library): Miss[] {
  const expected = wanted.map((step) => plainStep(step, pipeNamed(library, step.pipe ?? ""), library));
  const actual = wiringOf(pipe, library);
  const longer = expected.length > actual.length ? expected : actual;
  const at = longer.findIndex((_, index) => !isDeepStrictEqual(expected[index], actual[index]));
  if (at < 0) return [];
  const message = `Step ${at + 1} of '${pipe.code}' differs.`;
  return [{ place: within(place, at), message, expected: expected[at] ?? null, actual: actual[at] ?? null }];
}
