import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { reachableFrom } from "../library/find-pipe.js";
import type { Library, Pipe } from "../library/model.js";
import { cluesOf } from "./clues.js";
import { Findings } from "./findings.js";
import { Search } from "./search.js";
import { shorthandsLeft, slipsIn } from "./slips.js";

/** More than an agent mends in a turn. The search ends there. */
const MOST_WARNINGS = 30;

/**
 * What can go wrong in a live run of these pipes of a valid method. A pipe that another calls is tried only as that one
 * calls it, so that a condition before it counts as a guard.
 */
export function findHazards(library: Library, pipes: readonly Pipe[]): Diagnostic[] {
  const reached = [...reachableFrom(pipes)];
  const clues = new Map(reached.map((pipe) => [pipe, cluesOf(pipe)]));
  const called = new Set(reached.flatMap(({ calls }) => calls.map(({ target }) => target)));
  const { mainPipe } = library;
  const entries = pipes
    .filter((pipe) => pipe === mainPipe || !called.has(pipe))
    .sort((a, b) => Number(b === mainPipe) - Number(a === mainPipe));

  const findings = new Findings(library);
  // A parallel may need the result that a condition leaves out.
  const orders = new Set(reached.map(({ wiring }) => wiring?.order));
  const mayMatter =
    [...clues.values()].some(({ isSteady }) => !isSteady) || (orders.has("one_of") && orders.has("at_once"));
  for (const trial of mayMatter ? new Search(clues).from(entries) : []) {
    findings.add(trial);
    if (findings.warnings.length >= MOST_WARNINGS) break;
  }
  const own = reached.filter(({ ref }) => !ref.includes("->"));
  for (const pipe of own) findings.addImpossibleOutcomes(pipe);
  const testing = own.filter((pipe) => clues.get(pipe)?.tests);
  return [...findings.warnings, ...own.flatMap(shorthandsLeft), ...testing.flatMap(slipsIn)];
}
