import { countFits } from "../../concepts/compatibility.js";
import { NATIVES } from "../../concepts/natives.js";
import { absenceEscapes, outputConceptMismatch, toleratedOutput } from "../../diagnostics/catalogue/flow.js";
import type { Report } from "../../diagnostics/diagnostic.js";
import type { Pipe } from "../../library/model.js";
import { hasUnreadableTemplate, readsOf } from "../../library/reads.js";
import { nearestNames } from "../../text/suggest.js";
import { type FlowContext, type Held, Ledger, lifted, type Stores } from "./ledger.js";

/** Every outcome gives exactly the declared concept; where they differ, it must be Anything. */
function checkOutput(pipe: Pipe, callees: readonly Pipe[], report: Report): void {
  const { code, domain, output } = pipe;
  const known = callees.filter((callee) => !callee.output.concept.broken);
  if (output.concept.broken || output.concept === NATIVES.Anything) return;
  const other = known.find((callee) => callee.output.concept !== output.concept);
  const miscounted = known.find((callee) => !countFits(callee.output.multiplicity, output.multiplicity));
  const culprit = other ?? miscounted;
  if (!culprit) return;
  const differ = known.some((callee) => callee.output.concept !== culprit.output.concept);
  const given = {
    concept: differ ? NATIVES.Anything : culprit.output.concept,
    multiplicity: culprit.output.multiplicity,
  };
  const source = differ
    ? `its outcomes give different concepts ('${culprit.code}' gives ${culprit.output.concept.code}), so it is`
    : `'${culprit.code}' gives`;
  report(
    (other ? outputConceptMismatch : toleratedOutput).at(output.place, {
      pipe: code,
      domain,
      declared: output,
      given,
      source,
    }),
  );
}

/** What every outcome stores. */
function commonStores([first = [], ...others]: readonly [string, Held][][]): Stores {
  const common = new Map(first);
  for (const stores of others.map((entries) => new Map(entries))) {
    for (const [name, held] of common) {
      const other = stores.get(name);
      const agree =
        other?.flow?.concept === held.flow?.concept && other?.flow?.multiplicity === held.flow?.multiplicity;
      if (other) common.set(name, { flow: agree ? held.flow : undefined, absence: held.absence ?? other.absence });
      else common.delete(name);
    }
  }
  return common;
}

export function followCondition(pipe: Pipe<"PipeCondition">, context: FlowContext): Stores {
  const { report } = context;
  const { code, blueprint, output } = pipe;
  const ledger = new Ledger(pipe, context);
  ledger.unsure = hasUnreadableTemplate(pipe);
  for (const { name, place } of readsOf(pipe)) {
    if (pipe.inputs.has(name)) ledger.read(name, { reader: "its expression", wanted: undefined, place });
    else ledger.excuse(name, nearestNames(name, pipe.inputs.keys())[0]);
  }

  const calls = [...new Map(pipe.calls.map((call) => [call.reference, call])).values()].sort((a, b) =>
    a.reference < b.reference ? -1 : 1,
  );
  const continues = [...(blueprint.outcomes?.values() ?? []), blueprint.default_outcome].includes("continue");
  let cause = continues ? "an outcome is 'continue'" : undefined;
  const stores = calls.map(({ target, place }) => {
    const skipped = ledger.call(target, place);
    if (target?.output.multiplicity === "single") {
      cause ??=
        skipped ?? (target.output.presence === "optional" ? `the output of '${target.code}' is optional` : undefined);
    }
    return target ? lifted(context.storesOf(target), skipped) : [];
  });
  // @quirk input-held-to-one-outcome: The reference holds a condition's input to one outcome, picked at random.
  ledger.close("exact");
  checkOutput(
    pipe,
    calls.flatMap(({ target }) => target ?? []),
    report,
  );
  if (cause && output.presence !== "optional" && !output.concept.broken) {
    report(absenceEscapes.at(output.place, { pipe: code, cause, isList: output.multiplicity !== "single" }));
  }
  return continues ? new Map() : commonStores(stores);
}
