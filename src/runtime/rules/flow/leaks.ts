import type { WiredStep } from "../../../schemas/pipes/wiring.js";
import { countFits } from "../../concepts/compatibility.js";
import {
  countAskedOfBinding,
  leakedBatch,
  negativeCount,
  negativeLastCount,
} from "../../diagnostics/catalogue/flow.js";
import type { Report } from "../../diagnostics/diagnostic.js";
import type { Pipe } from "../../library/model.js";
import { askedMultiplicity, calleeOfStep, placeOfStep, stepsOf } from "../../library/steps.js";
import type { Rule } from "../context.js";
import { boundMultiplicity } from "./sequence.js";

const isBatch = ({ wiring }: Pipe): boolean => wiring?.order === "for_each";

/** The pipes that a step's settings reach: its own pipe, and those under it that `passes` lets them into. */
function reachedBy(callee: Pipe | undefined, passes: (step: WiredStep, owner: Pipe) => boolean): Set<Pipe> {
  const reached = new Set(callee ? [callee] : []);
  for (const pipe of reached) {
    for (const { step, target } of pipe.calls) if (target && passes(step, pipe)) reached.add(target);
  }
  return reached;
}

/** @quirk batch-names-leak: A step's `batch_over` and `batch_as` replace the two names of any PipeBatch under it. */
export const checkBatchLeaks: Rule = (pipe, { report }) => {
  if (isBatch(pipe)) return;
  for (const step of stepsOf(pipe)) {
    if (step.batch_over === undefined) continue;
    const under = reachedBy(
      calleeOfStep(pipe, step),
      (inner, owner) => isBatch(owner) || inner.batch_over === undefined,
    );
    for (const batch of [...under].filter(isBatch)) {
      const [own] = stepsOf(batch);
      if (!own || (own.batch_over === step.batch_over && own.batch_as === step.batch_as)) continue;
      const { pipe: branch = "", batch_over: list = "", batch_as: item = "" } = own;
      const leak = { pipe: pipe.code, batch: batch.code, branch, list, item, other: batch.place };
      report(leakedBatch.at(placeOfStep(pipe, step, "batch_over"), leak));
    }
  }
};

/** A count below zero fails where it reaches a model that writes, and fits no single value. */
function checkNegative(pipe: Pipe, step: WiredStep, count: number, report: Report): void {
  const steps = stepsOf(pipe);
  const handsOn = (inner: WiredStep): boolean =>
    (inner.nb_output ?? inner.multiple_output ?? inner.batch_over) === undefined;
  const isUsed = [...reachedBy(calleeOfStep(pipe, step), handsOn)].some(({ traits }) => traits.describesOutput);
  const later = pipe.wiring?.order === "in_turn" ? steps.slice(steps.indexOf(step) + 1) : undefined;
  const isRead = later?.some((one) => one.from !== undefined || calleeOfStep(pipe, one)?.inputs.has(step.result ?? ""));
  const isOutput = later?.length === 0 && pipe.output.multiplicity === "single";
  const kind = isOutput ? negativeLastCount : (isUsed || isRead) && negativeCount;
  if (kind) report(kind.at(placeOfStep(pipe, step, "nb_output"), { pipe: pipe.code, count }));
}

/** The binding that ends a sequence, if one does. */
function lastBinding(callee: Pipe | undefined): WiredStep | undefined {
  const last = callee?.wiring?.order === "in_turn" ? stepsOf(callee).at(-1) : undefined;
  return last?.from === undefined ? undefined : last;
}

/** The count that a step asks for is one that its pipe can give. */
export const checkCounts: Rule = (pipe, { report }) => {
  for (const step of stepsOf(pipe)) {
    if (step.batch_over !== undefined) continue;
    const { nb_output: count = 0 } = step;
    if (count < 0) checkNegative(pipe, step, count, report);
    const callee = calleeOfStep(pipe, step);
    const binding = pipe.wiring?.order === "in_turn" ? lastBinding(callee) : undefined;
    const bound = binding && boundMultiplicity(binding);
    if (callee && bound && !countFits(bound, askedMultiplicity(step, bound)))
      report(countAskedOfBinding.at(placeOfStep(pipe, step), { pipe: callee.code }));
  }
};
