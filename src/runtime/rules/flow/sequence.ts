import { countFits, fits } from "../../concepts/compatibility.js";
import { isDeadEnd, walkBinding } from "../../concepts/paths.js";
import {
  absenceEscapes,
  outputConceptMismatch,
  outputCountMismatch,
  unreadResult,
} from "../../diagnostics/catalogue/flow.js";
import type { Report } from "../../diagnostics/diagnostic.js";
import type { Pipe } from "../../library/model.js";
import { type Place, within } from "../../text/place.js";
import { deadEndAt } from "../construct.js";
import { type FlowContext, type Held, Ledger, lifted, type Stores } from "./ledger.js";

const UNKNOWN: Held = { flow: undefined, absence: undefined };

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

/** Follows the steps in order. A sequence shares its caller's memory, so all that it stores stays there. */
export function followSequence(pipe: Pipe<"PipeSequence">, context: FlowContext, isCalled: boolean): Stores {
  const { report } = context;
  const ledger = new Ledger(pipe, context);
  const { steps } = pipe.blueprint;
  let last = UNKNOWN;
  for (const [index, step] of steps.entries()) {
    const place = within(pipe.place, "steps", index);
    let others: [string, Held][] = [];
    if (step.from !== undefined) last = bind(pipe, step.from, within(place, "from"), ledger, report);
    else {
      const list = step.batch_over?.includes(".")
        ? bind(pipe, step.batch_over, within(place, "batch_over"), ledger, report)
        : undefined;
      const called = ledger.step(step, place, list);
      const callee = step.batch_over === undefined ? pipe.callee(step.pipe ?? "") : undefined;
      others = callee ? lifted(context.storesOf(callee), called.skipped) : [];
      last = called;
    }
    for (const [name, held] of others) ledger.store(name, held);
    const isOnlyProduct = index < steps.length - 1 && others.length === 0;
    if (step.result !== undefined) ledger.store(step.result, last, isOnlyProduct ? within(place, "result") : undefined);
  }
  ledger.close("loose");
  checkOutput(pipe, last, report);
  if (!ledger.unsure && !isCalled)
    for (const [name, place] of ledger.unread) report(unreadResult.at(place, { pipe: pipe.code, name }));
  return ledger.stores;
}
