import type { Multiplicity } from "../../../schemas/names.js";
import type { WiredStep } from "../../../schemas/pipes/wiring.js";
import { countFits, fits } from "../../concepts/compatibility.js";
import { isDeadEnd, walkBinding } from "../../concepts/paths.js";
import {
  absenceEscapes,
  outputConceptMismatch,
  outputCountMismatch,
  unreadResult,
  unstoredByOutcome,
} from "../../diagnostics/catalogue/flow.js";
import type { Report } from "../../diagnostics/diagnostic.js";
import type { Pipe } from "../../library/model.js";
import { calleeOfStep, placeOfStep, rootOf, stepsOf } from "../../library/steps.js";
import type { Place } from "../../text/place.js";
import { deadEndAt } from "../construct.js";
import { type FlowContext, type Held, Ledger, lifted, type Stores } from "./ledger.js";

// Standard 9.1.3, "Validation Rules": stage 4, "Pipe Type-Specific Validation".

const UNKNOWN: Held = { flow: undefined, absence: undefined };

const boundCounts = new WeakMap<WiredStep, Multiplicity>();

/** How many values the declarations give a binding step. The dry run holds the real value to it. */
export const boundMultiplicity = (step: WiredStep): Multiplicity | undefined => boundCounts.get(step);

function bind(pipe: Pipe, path: string, place: Place, ledger: Ledger, report: Report): Held {
  const [root = "", ...segments] = path.split(".");
  const held = ledger.read(root, { reader: `the path '${path}'`, wanted: undefined, place });
  if (!held?.flow) return held ?? UNKNOWN;
  const walked = walkBinding(held.flow, segments);
  if (isDeadEnd(walked)) {
    report(deadEndAt(pipe, path, walked, place));
    return UNKNOWN;
  }
  const own = walked.mayBeAbsent ? `'${path}' goes through a field that is not required` : undefined;
  return { flow: walked, absence: walked.multiplicity === "single" ? (held.absence ?? own) : undefined };
}

function checkOutput({ code: pipe, domain, output }: Pipe, { flow: given, absence }: Held, report: Report): void {
  if (!given || output.concept.broken || given.concept.broken) return;
  const mismatch = { pipe, domain, declared: output, given, source: "its last step gives" };
  if (!fits(given.concept, output.concept)) report(outputConceptMismatch.at(output.place, mismatch));
  else if (!countFits(given.multiplicity, output.multiplicity)) report(outputCountMismatch.at(output.place, mismatch));
  else if (absence && output.presence !== "optional")
    report(absenceEscapes.at(output.place, { pipe, cause: absence, isList: false }));
}

/** The sequences that a condition may end up running. */
function sequencesBehind(condition: Pipe): Pipe[] {
  const reached = new Set([condition]);
  for (const { wiring, calls } of reached) {
    if (wiring?.order === "one_of") for (const { target } of calls) if (target) reached.add(target);
  }
  return [...reached].filter(({ wiring }) => wiring?.order === "in_turn");
}

/** The runtime's own check sees only one outcome's names, so another can fail a live run. */
function warnOfUnstored(pipe: Pipe, step: WiredStep, { report, storesOf }: FlowContext): void {
  const [callee, { result: name }] = [calleeOfStep(pipe, step), step];
  if (callee?.wiring?.order !== "one_of" || name === undefined || step.batch_over !== undefined) return;
  const steps = stepsOf(pipe);
  const reads = (later: WiredStep): boolean =>
    rootOf(later.from ?? later.batch_over ?? "") === name || !!calleeOfStep(pipe, later)?.inputs.has(name);
  if (!steps.slice(steps.indexOf(step) + 1).some(reads)) return;
  for (const outcome of sequencesBehind(callee).filter((one) => !one.malformed && !storesOf(one).has(name)))
    report(unstoredByOutcome.at(placeOfStep(pipe, step, "result"), { pipe: pipe.code, name, outcome: outcome.code }));
}

/** Follows the steps in order. A sequence shares its caller's memory, so all that it stores stays there. */
export function followSequence(pipe: Pipe<"PipeSequence">, context: FlowContext, isCalled: boolean): Stores {
  const { report } = context;
  const ledger = new Ledger(pipe, context);
  const steps = stepsOf(pipe);
  const bindKey = (path: string, step: WiredStep, key: "from" | "batch_over"): Held =>
    bind(pipe, path, placeOfStep(pipe, step, key), ledger, report);
  let last = UNKNOWN;
  for (const step of steps) {
    let left: [string, Held][] = [];
    if (step.from !== undefined) {
      last = bindKey(step.from, step, "from");
      if (last.flow) boundCounts.set(step, last.flow.multiplicity);
    } else {
      const list = step.batch_over?.includes(".") ? bindKey(step.batch_over, step, "batch_over") : undefined;
      const called = ledger.step(step, list);
      const callee = calleeOfStep(pipe, step);
      if (callee && step.sharesMemory) left = lifted(context.storesOf(callee), called.skipped);
      last = called;
      warnOfUnstored(pipe, step, context);
    }
    ledger.scope.keep(step, last, left);
    const isOnlyProduct = step !== steps.at(-1) && left.length === 0;
    if (step.result !== undefined && isOnlyProduct) ledger.unread.set(step.result, placeOfStep(pipe, step, "result"));
  }
  ledger.close("loose");
  checkOutput(pipe, last, report);
  if (!ledger.unsure && !isCalled)
    for (const [name, place] of ledger.unread) report(unreadResult.at(place, { pipe: pipe.code, name }));
  return ledger.scope.left;
}
