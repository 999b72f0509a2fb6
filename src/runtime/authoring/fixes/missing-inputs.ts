import { isSnakeCase } from "../../../schemas/names.js";
import { countFits, fits, refines } from "../../concepts/compatibility.js";
import type { Flow } from "../../concepts/concept.js";
import { writeFlow } from "../../concepts/writing.js";
import { undeclaredInput } from "../../diagnostics/catalogue/flow.js";
import { unknownKey } from "../../diagnostics/catalogue/shape.js";
import { undeclaredVariable, unwiredVariable } from "../../diagnostics/catalogue/templates.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Pipe } from "../../library/model.js";
import { type Read, readsOf } from "../../library/reads.js";
import { calleeOfStep, flowOfStep, placeOfStep, stepsOf } from "../../library/steps.js";
import { LIMITS } from "../../limits.js";
import { within } from "../../text/place.js";
import { errorsOfKind, idlePipes, isEntry, isReadAround, namesRead } from "./evidence.js";
import {
  doubting,
  type Fix,
  type Fixer,
  fixer,
  fromFlow,
  hindrance,
  onlyMatch,
  rename,
  rewrite,
  safely,
  set,
} from "./fix.js";
import { isSlipFor } from "./near-names.js";
import { groupBy, isSameFlow, type Site, type Survey } from "./survey.js";

export type Need = Diagnostic<{ name: string; needed: Flow | undefined }>;

export function declareInput(pipe: Pipe, name: string, flow: Flow): Fix {
  const written = writeFlow(flow, pipe.domain);
  const edit = set(within(pipe.place, "inputs", name), written, "description");
  return fromFlow(safely(`Add ${name} = "${written}" to inputs`, edit));
}

/** Whether every caller surely has a value under a name: it is never absent, and no entry pipe must first be given it. */
function isAlwaysSupplied(pipe: Pipe, name: string, survey: Survey, depth = 0): boolean {
  const hasIt = ({ caller, call: { step } }: Site): boolean => {
    if (step.batch_as === name) return true;
    const stores = caller.wiring?.order === "in_turn" ? survey.storesOf(caller).get(name) : undefined;
    const stored = stores?.findLast(({ index }) => index < Number(step.path[1]));
    if (stored) return !mayLack(caller, survey);
    const own = caller.inputs.get(name);
    return own ? own.presence !== "optional" : isAlwaysSupplied(caller, name, survey, depth + 1);
  };
  return survey.memo(
    `always supplied ${name}`,
    pipe,
    () => depth <= LIMITS.pipeDepth && !isEntry(pipe, survey) && survey.sitesOf(pipe).every(hasIt),
  );
}

/** Whether any value in a controller may be absent. */
function mayLack(pipe: Pipe, survey: Survey): boolean {
  return survey.memo("may lack", pipe, () => {
    const slots = [...pipe.inputs.values(), ...pipe.calls.flatMap(({ target }) => target?.output ?? [])];
    return slots.some(({ presence }) => presence === "optional");
  });
}

/** Why a pipe cannot simply be given an input, if it cannot. */
function doubtOfDeclaring(pipe: Pipe, name: string, survey: Survey): string | undefined {
  const spare = survey.memo("spare input", pipe, () =>
    [...pipe.inputs.keys()].find((own) => !namesRead(pipe, survey).has(own)),
  );
  if (spare !== undefined) return `Nothing reads its input '${spare}', which may be what is meant.`;
  const [stray] = errorsOfKind(pipe, unknownKey, survey);
  if (stray) return `Mend the key '${stray.params.key}' first: it may hold the inputs.`;
  if (isEntry(pipe, survey)) return `A new input changes what callers of '${pipe.code}' must give.`;
  return isAlwaysSupplied(pipe, name, survey) ? undefined : `Not every caller of '${pipe.code}' is sure to have it.`;
}

/** The one near name, or among several the one that nothing reads. */
function nearestOf(fault: Diagnostic, pipe: Pipe, survey: Survey): string | undefined {
  const [unread, another] = fault.params.suggestions?.filter((near) => !namesRead(pipe, survey).has(near)) ?? [];
  return onlyMatch(fault) ?? (another === undefined ? unread : undefined);
}

/** An input is the slip where the pipe's callers have the other name, and not this one. */
function renameInput(pipe: Pipe, old: string, fresh: string, survey: Survey): Fix {
  const fix = safely(`Correct the input '${old}' to '${fresh}'`, rename(within(pipe.place, "inputs", old), fresh));
  const isSure = isSlipFor(old, fresh, survey) && isAlwaysSupplied(pipe, fresh, survey) && !survey.supplied(pipe, old);
  return doubting(
    fix,
    isSure ? undefined : `Nothing reads the input '${old}': if the two are one, give them one name.`,
  );
}

/** What a controller's own pipes declare under a name, if they agree. */
function neededAs(pipe: Pipe, name: string, survey: Survey): Flow | undefined {
  const byName = survey.memo("needed", pipe, () =>
    groupBy(pipe.calls.flatMap(({ target }) => [...(target?.inputs ?? [])])),
  );
  const [first, ...others] = byName.get(name) ?? [];
  return first && others.every((other) => isSameFlow(other, first)) ? first : undefined;
}

function doubtOfNearName(name: string, near: string, isInUse: boolean, survey: Survey): string | undefined {
  if (isInUse) return `'${near}' is read here already, so '${name}' is more likely an input to declare.`;
  return isSlipFor(name, near, survey) ? undefined : `'${name}' may be a name of its own, and no slip for '${near}'.`;
}

function correctVariable(name: string, near: string, reads: ReadonlyMap<string, Read[]>, survey: Survey): Fix {
  const written = (reads.get(name) ?? []).filter(({ place }) => place.span?.start !== place.span?.end);
  const fix = safely(`Correct '${name}' to '${near}'`, ...written.map(({ place }) => rewrite(place, near)));
  const isShared = written.some(({ inherited }) => inherited);
  const doubt = isShared
    ? "Other pipes share this system prompt."
    : doubtOfNearName(name, near, reads.has(near), survey);
  return doubting(fix, doubt);
}

function mendVariable(fault: Diagnostic<{ name: string }>, survey: Survey): Fix | undefined {
  const pipe = survey.pipeAt(fault.place);
  if (!pipe) return undefined;
  const [{ name }, near] = [fault.params, nearestOf(fault, pipe, survey)];
  const reads = survey.memo("reads", pipe, () => groupBy(readsOf(pipe).map((read) => [read.name, read] as const)));
  // The flow tells a misspelt input from a misspelt variable.
  const flow = survey.supplied(pipe, name) ?? neededAs(pipe, name, survey);
  if (!flow) return near !== undefined && isSnakeCase(near) ? correctVariable(name, near, reads, survey) : undefined;
  if (near && !namesRead(pipe, survey).has(near)) return renameInput(pipe, near, name, survey);
  const isGuarded = reads.get(name)?.every(({ guarded, key }) => guarded && key !== "construct");
  const doubt = isGuarded
    ? "It is read under a guard, so it may be meant with a ?."
    : doubtOfDeclaring(pipe, name, survey);
  return doubting(declareInput(pipe, name, flow), doubt);
}

const stepIndexOf = ({ place }: Diagnostic): number => Number(place.path[3]);

/** A name that is near one that the controller has, where one of the two is a slip. */
function mendNearNeed(fault: Need, pipe: Pipe, near: string, survey: Survey): Fix | undefined {
  const {
    place,
    params: { name, needed },
  } = fault;
  // An ill-formed name is the one to mend, and a fix of its own renames it.
  if (!isSnakeCase(near)) return hindrance(`Mend the name '${near}' first.`);
  const isInUse = namesRead(pipe, survey).has(near);
  const isPath = place.path.at(-1) === "from" || place.path.at(-1) === "batch_over";
  if (isPath && !survey.supplied(pipe, name) && (isInUse || isSlipFor(name, near, survey))) {
    const fix = safely(`Correct '${name}' to '${near}'`, rewrite(place, near, { start: 0, end: name.length }));
    return doubting(fix, doubtOfNearName(name, near, isInUse, survey));
  }
  if (isInUse) return undefined;
  if (pipe.inputs.has(near)) return fromFlow(renameInput(pipe, near, name, survey));
  const [stored, another] = survey.storesOf(pipe).get(near) ?? [];
  if (!stored?.place) return undefined;
  const isSure =
    isSlipFor(near, name, survey) &&
    (!needed || !stored.flow || fits(stored.flow.concept, needed.concept)) &&
    !another &&
    !isReadAround(pipe, near, survey) &&
    !survey.supplied(pipe, name);
  const fix = fromFlow(safely(`Correct the result '${near}' to '${name}'`, set(stored.place, name)));
  return doubting(
    fix,
    isSure ? undefined : `Nothing here reads the result '${near}': if the two are one, give them one name.`,
  );
}

/** By concept, the steps of a sequence, but for its last, whose result is lost: it has no name, no reader, or is overwritten unread. */
function idleSteps(pipe: Pipe, survey: Survey): Map<unknown, number[]> {
  return survey.memo("idle steps", pipe, () => {
    const steps = pipe.wiring?.order === "in_turn" ? stepsOf(pipe) : [];
    const wanted = new Set<string | undefined>();
    const idle: [unknown, number][] = [];
    for (const [index, step] of [...steps.entries()].reverse()) {
      const callee = calleeOfStep(pipe, step);
      const isRead = step.result !== undefined && wanted.delete(step.result);
      if (callee && !isRead && index < steps.length - 1) idle.push([callee.output.concept, index]);
      for (const path of [...(callee?.inputs.keys() ?? []), step.from, step.batch_over])
        wanted.add(path?.split(".")[0]);
    }
    return groupBy(idle.reverse());
  });
}

/** An earlier step that gives what is needed, and whose result nothing reads. */
function storeIdleResult(fault: Need, pipe: Pipe, flow: Flow, survey: Survey): Fix | undefined {
  const { name } = fault.params;
  const [index, another] = (idleSteps(pipe, survey).get(flow.concept) ?? []).filter((at) => at < stepIndexOf(fault));
  const step = index === undefined ? undefined : stepsOf(pipe)[index];
  const callee = step && calleeOfStep(pipe, step);
  if (!step || !callee) return undefined;
  const fix = safely(`Store the result of '${step.pipe}' as '${name}'`, set(placeOfStep(pipe, step, "result"), name));
  // A step with no result, whose pipe stores nothing either, can have no other purpose.
  const isPointless =
    step.result === undefined &&
    !(step.sharesMemory && survey.storesOf(callee).size > 0 && callee.wiring?.leavesStores);
  const isSure =
    isPointless &&
    another === undefined &&
    errorsOfKind(pipe, undeclaredInput, survey).length === 1 &&
    !survey.storesOf(pipe).has(name) &&
    countFits(flowOfStep(step, callee).multiplicity, flow.multiplicity);
  const fate = step.result === undefined ? "has no result" : `stores it as '${step.result}', which is never read`;
  const doubt = `Most likely it is what the step '${step.pipe}' gives: that step ${fate}.`;
  return doubting(fromFlow(fix), isSure ? undefined : doubt);
}

/** A new input would hide steps that are out of order, or a step that is lost or calls the wrong pipe. */
function doubtOfSteps(fault: Need, pipe: Pipe, flow: Flow, survey: Survey): string | undefined {
  const [later] = survey.storesOf(pipe).get(fault.params.name) ?? [];
  const storer = later && later.index > stepIndexOf(fault) ? stepsOf(pipe)[later.index] : undefined;
  if (storer && pipe.wiring?.order === "in_turn")
    return `The later step '${storer.pipe ?? storer.from}' stores it, so most likely the steps are out of order.`;
  const idle = survey.memo("idle maker", flow.concept, () =>
    idlePipes(survey).find(({ output }) => refines(output.concept, flow.concept)),
  );
  if (idle) return `'${idle.code}' gives that and nothing calls it, so most likely its step is lost.`;
  const [uncalled] = idlePipes(survey);
  if (uncalled) return `Nothing calls '${uncalled.code}', so a step may name the wrong pipe.`;
  const isElsewhere = ({ caller }: Site): boolean => caller !== pipe;
  const shared = survey.memo("shared callees", pipe, () =>
    pipe.calls.flatMap(({ target }) => (target && survey.sitesOf(target).some(isElsewhere) ? [target] : [])),
  );
  const reader = shared.find(({ inputs }) => inputs.has(fault.params.name));
  if (reader) return `'${reader.code}' has its place in another pipe too, so it may be the wrong pipe here.`;
  const hasOthers = survey.errorsOf(pipe).length > errorsOfKind(pipe, undeclaredInput, survey).length;
  return hasOthers ? "Mend this pipe's other errors first: they may be the cause." : undefined;
}

function mendNeed(fault: Need, survey: Survey): Fix | undefined {
  const pipe = survey.pipeAt(fault.place);
  if (!pipe) return undefined;
  const [{ name, needed }, near] = [fault.params, nearestOf(fault, pipe, survey)];
  const corrected = near === undefined ? undefined : mendNearNeed(fault, pipe, near, survey);
  if (corrected) return corrected;

  const supplied = survey.supplied(pipe, name);
  const flow = needed ?? supplied;
  if (!flow || flow.concept.broken || (supplied && !fits(supplied.concept, flow.concept))) return undefined;
  const stored = storeIdleResult(fault, pipe, flow, survey);
  if (stored) return supplied ? doubting(stored, "Both its callers and an earlier step have such a value.") : stored;
  const doubt = doubtOfSteps(fault, pipe, flow, survey) ?? doubtOfDeclaring(pipe, name, survey);
  return doubting(declareInput(pipe, name, flow), doubt);
}

/** Names that a pipe reads and does not have. */
export const MISSING_INPUT_FIXERS: readonly Fixer[] = [
  fixer([undeclaredVariable, unwiredVariable], mendVariable),
  fixer(undeclaredInput, mendNeed),
];
