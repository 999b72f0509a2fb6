import { isSpecialOutcome } from "../../schemas/pipes/condition.js";
import { aliasFails } from "../diagnostics/catalogue/hazards.js";
import { conditionRefused, emptyExpression } from "../diagnostics/catalogue/operators.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Pipe } from "../library/model.js";
import { within } from "../text/place.js";
import { calleeOf, scopeOf } from "./controllers.js";
import { render } from "./rendering.js";
import { anyMocked, type Frame, type Outcome, RunFault } from "./run.js";

type ConditionFrame = Frame<Pipe<"PipeCondition">>;

const ABSENT: Outcome = { output: { absent: "declared_absent" } };

function runOutcome(frame: ConditionFrame, reference: string): Outcome {
  const { pipe, request, run } = frame;
  const place = pipe.calls.find((call) => call.reference === reference)?.place;
  return run.call(calleeOf(pipe, reference), scopeOf(frame), { ...request, place });
}

/**
 * @quirk every-outcome-runs: The reference validates a condition by running every outcome, and keeps the result of the
 * default, else of the last by domain and code.
 */
function runEvery(frame: ConditionFrame): Outcome {
  const { pipe, request, run } = frame;
  const outcomes = new Map(pipe.calls.map((call) => [calleeOf(pipe, call.reference), call]));
  const fallback = pipe.callee(pipe.blueprint.default_outcome);
  const scope = scopeOf(frame);
  let result = ABSENT;
  let settled = false;
  for (const [callee, { place }] of [...outcomes].sort(([a], [b]) => (a.ref < b.ref ? -1 : 1))) {
    const outcome = run.call(callee, scope, { ...request, place });
    if (!settled) result = outcome;
    settled ||= callee === fallback;
  }
  // @quirk one-outcome-stores: Of a condition's outcomes, only the one that gives its result leaves names for later steps.
  return result;
}

/** Whether the expression reads a made-up value, or only the fields that a mock answer left to be made up. */
function restsOnMocks({ pipe, inputs }: ConditionFrame): boolean {
  const paths = pipe.templates[0]?.template.reads.map(({ path }) => path) ?? [];
  if (anyMocked(paths.flatMap(([name]) => inputs.get(name) ?? []))) return true;
  return paths.length > 0 && paths.every(([name, field = ""]) => inputs.get(name)?.madeUp?.has(field));
}

/**
 * @quirk alias-needs-a-value: `add_alias_from_expression_to` makes the expression's text a second name for a stored value,
 * and a live run crashes if there is no such value, or if that name is taken.
 */
function aliasWarning({ pipe, inputs, request }: ConditionFrame, value: string): Diagnostic | undefined {
  const target = pipe.blueprint.add_alias_from_expression_to;
  const isStored = (name: string): boolean => inputs.has(name) || !!request.isStored?.(name);
  if (!target || (isStored(target) && !isStored(value))) return undefined;
  const taken = isStored(target) ? value : undefined;
  return aliasFails.at(within(pipe.place, "add_alias_from_expression_to"), { pipe: pipe.code, target, taken });
}

export function runCondition(frame: ConditionFrame): Outcome {
  const { pipe, run } = frame;
  const [template] = pipe.templates;
  const value = template && render(frame, template);
  const isMocked = restsOnMocks(frame);
  if (template && (value === "" || value === "None") && (run.validating || !isMocked))
    run.fault(emptyExpression.at(template.place, { pipe: pipe.code }));
  if (run.validating) return runEvery(frame);
  const crash = aliasWarning(frame, value ?? "");
  if (crash) run.warn(crash);

  const { outcomes = new Map<string, string>(), default_outcome: fallback } = pipe.blueprint;
  const picked = outcomes.get(value ?? "") ?? fallback;
  const gave = `${crash ? `${crash.kind.message(crash.params)} ` : ""}The expression gave '${value?.slice(0, 100)}'`;
  const [firstPipe] = pipe.calls;
  const isOverruled = isSpecialOutcome(picked) && isMocked;
  run.note({ decision: { value: value ?? "", key: outcomes.has(value ?? "") ? value : undefined, isOverruled } });
  if (isOverruled && firstPipe) {
    run.note({
      note: `${gave}, a mock value that picks no pipe, so the dry run took the first outcome that is one: ${firstPipe.reference}.`,
    });
    return runOutcome(frame, firstPipe.reference);
  }
  run.note({ note: `${gave}, which picks ${outcomes.has(value ?? "") ? "" : "the default, "}${picked}.` });
  if (picked === "fail" && !isMocked)
    throw new RunFault(conditionRefused.at(template?.place ?? pipe.place, { pipe: pipe.code, value: value ?? "" }));
  return isSpecialOutcome(picked) ? ABSENT : runOutcome(frame, picked);
}
