import { refines } from "../../concepts/compatibility.js";
import { batchOverSingle, toleratedOutput } from "../../diagnostics/catalogue/flow.js";
import type { Call, Pipe } from "../../library/model.js";
import { type FlowContext, Ledger, type Stores } from "./ledger.js";

/**
 * @quirk batch-barely-checked: The reference checks little of a batch but its names.
 * So the rest is only warned of.
 */
export function followBatch(pipe: Pipe<"PipeBatch">, context: FlowContext): Stores {
  const { code, domain, output } = pipe;
  const [{ step, target: callee, place }] = pipe.calls as [Call];
  const { batch_over: name = "", batch_as: item = "" } = step;
  const ledger = new Ledger(pipe, context);
  ledger.call(callee, place, item);
  ledger.close("names_only");

  const [list, slot] = [pipe.inputs.get(name), callee?.inputs.get(item)];
  if (list?.multiplicity === "single" && !list.concept.broken)
    context.report(batchOverSingle.at(list.place, { pipe: code, name }));
  else if (list && slot) {
    const need = { reader: `'${callee?.code}'`, wanted: slot, slot, place };
    ledger.compare(item, { concept: list.concept, multiplicity: "single" }, need, {
      fromInput: false,
      tolerated: true,
    });
  }
  if (callee && (output.multiplicity === "single" || !refines(callee.output.concept, output.concept))) {
    const given = { concept: callee.output.concept, multiplicity: "list" } as const;
    context.report(
      toleratedOutput.at(output.place, { pipe: code, domain, declared: output, given, source: "its branches give" }),
    );
  }
  return ledger.scope.left;
}
