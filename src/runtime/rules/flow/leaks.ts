import type { WiredStep } from "../../../schemas/pipes/wiring.js";
import { leakedBatch, negativeCount, negativeLastCount } from "../../diagnostics/catalogue/flow.js";
import type { Pipe } from "../../library/model.js";
import { calleeOfStep, placeOfStep, stepsOf } from "../../library/steps.js";
import type { Rule } from "../context.js";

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

/** A count below zero fails where it reaches a model that writes, and fits no single output. */
export const checkCounts: Rule = (pipe, { report }) => {
  const steps = stepsOf(pipe);
  for (const step of steps) {
    const { nb_output: count = 0 } = step;
    if (count >= 0) continue;
    const asksNone = (inner: WiredStep): boolean => (inner.nb_output ?? inner.multiple_output) === undefined;
    const isUsed = [...reachedBy(calleeOfStep(pipe, step), asksNone)].some(({ traits }) => traits.describesOutput);
    const isLast = pipe.wiring?.order === "in_turn" && step === steps.at(-1);
    const kind = isLast && pipe.output.multiplicity === "single" ? negativeLastCount : isUsed && negativeCount;
    if (kind) report(kind.at(placeOfStep(pipe, step, "nb_output"), { pipe: pipe.code, count }));
  }
};
