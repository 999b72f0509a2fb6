import { fits } from "../../concepts/compatibility.js";
import type { Flow } from "../../concepts/concept.js";
import { writeFlow } from "../../concepts/writing.js";
import { batchOverSingle, undeclaredInput, unneededInput } from "../../diagnostics/catalogue/flow.js";
import { undeclaredVariable, unreadInput, unwiredVariable } from "../../diagnostics/catalogue/templates.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Pipe } from "../../library/model.js";
import { readsOf } from "../../library/reads.js";
import { stepsOf } from "../../library/steps.js";
import { placeIn } from "../../library/templates.js";
import { within } from "../../text/place.js";
import { dataAt, type Fix, type Fixer, fixer, remove, rename, rewrite, safely, set, textAt, unsafely } from "./fix.js";
import { isNumberedSibling, onlyMatch } from "./spelling.js";
import { groupBy, isSameFlow, type Survey } from "./survey.js";

const fromFlow = (fix: Fix, safe = fix.safe): Fix => ({ ...fix, safe, fromFlow: true });

function declare(pipe: Pipe, name: string, flow: Flow): Fix {
  const written = writeFlow(flow, pipe.domain);
  return fromFlow(
    safely(`Add ${name} = "${written}" to inputs`, set(within(pipe.place, "inputs", name), written, "description")),
  );
}

const renameInput = (pipe: Pipe, old: string, fresh: string): Fix =>
  safely(`Correct the input '${old}' to '${fresh}'`, rename(within(pipe.place, "inputs", old), fresh));

/** What a controller's own pipes declare under a name, if they agree. */
function neededAs(pipe: Pipe, name: string, survey: Survey): Flow | undefined {
  const byName = survey.memo("needed", pipe, () =>
    groupBy(pipe.calls.flatMap(({ target }) => [...(target?.inputs ?? [])])),
  );
  const [first, ...others] = byName.get(name) ?? [];
  return first && others.every((other) => isSameFlow(other, first)) ? first : undefined;
}

function mendVariable(fault: Diagnostic<{ name: string }>, survey: Survey): Fix | undefined {
  const pipe = survey.pipeAt(fault.place);
  if (!pipe) return undefined;
  const [{ name }, near] = [fault.params, onlyMatch(fault)];
  const flow = survey.supplied(pipe, name) ?? neededAs(pipe, name, survey);
  const reads = survey.memo("reads", pipe, () => groupBy(readsOf(pipe).map((read) => [read.name, read] as const)));
  // The flow tells a misspelt input from a misspelt variable.
  if (near && flow && !reads.has(near) && !neededAs(pipe, near, survey)) return renameInput(pipe, near, name);
  if (flow) return declare(pipe, name, flow);
  const edits = (reads.get(name) ?? [])
    .filter(({ place }) => place.span?.start !== place.span?.end)
    .map(({ place }) => rewrite(place, near ?? ""));
  return near
    ? (isNumberedSibling(name, near) && reads.has(near) ? unsafely : safely)(`Correct '${name}' to '${near}'`, ...edits)
    : undefined;
}

/** The names that a controller's steps read. */
function namesRead(pipe: Pipe, survey: Survey): ReadonlySet<string> {
  const rootsOf = (...paths: (string | undefined)[]): string[] => paths.flatMap((path) => path?.split(".", 1) ?? []);
  return survey.memo(
    "read",
    pipe,
    () =>
      new Set([
        ...pipe.calls.flatMap(({ target }) => [...(target?.inputs.keys() ?? [])]),
        ...stepsOf(pipe).flatMap((step) => rootsOf(step.from, step.batch_over)),
        ...readsOf(pipe).map(({ name }) => name),
      ]),
  );
}

/** By concept, the first step of a sequence, but for its last, whose output nothing reads. */
function idleSteps(pipe: Pipe, survey: Survey): Map<unknown, number[]> {
  const steps = pipe.blueprint.type === "PipeSequence" ? pipe.blueprint.steps.slice(0, -1) : [];
  const isIdle = (result: string | undefined): boolean => !namesRead(pipe, survey).has(result ?? "");
  return survey.memo("idle steps", pipe, () =>
    groupBy(
      steps.flatMap((step, index) =>
        isIdle(step.result) ? [[pipe.callee(step.pipe ?? "")?.output.concept, index] as const] : [],
      ),
    ),
  );
}

function mendNeed(fault: Diagnostic<{ name: string; needed: Flow | undefined }>, survey: Survey): Fix | undefined {
  const pipe = survey.pipeAt(fault.place);
  if (!pipe) return undefined;
  const [{ name, needed }, near] = [fault.params, onlyMatch(fault)];
  const isSlip = near !== undefined && !namesRead(pipe, survey).has(near);
  const stored = survey.storesOf(pipe).get(near ?? "")?.[0];
  if (isSlip && pipe.inputs.has(near)) return fromFlow(renameInput(pipe, near, name), !survey.supplied(pipe, near));
  if (isSlip && stored?.place)
    return fromFlow(safely(`Correct the result '${near}' to '${name}'`, set(stored.place, name)));
  if (near && ["from", "batch_over"].includes(String(fault.place.path.at(-1)))) {
    return safely(`Correct '${name}' to '${near}'`, rewrite(fault.place, near, { start: 0, end: name.length }));
  }

  const supplied = survey.supplied(pipe, name);
  const flow = supplied && needed && !fits(supplied.concept, needed.concept) ? undefined : (needed ?? supplied);
  if (!flow || flow.concept.broken) return undefined;
  const [idle, another] = idleSteps(pipe, survey).get(flow.concept) ?? [];
  if (idle !== undefined && idle < Number(fault.place.path[3]) && !supplied) {
    const { pipe: callee, result } = stepsOf(pipe)[idle] ?? {};
    const fix = safely(
      `Store the result of '${callee}' as '${name}'`,
      set(within(pipe.place, "steps", idle, "result"), name),
    );
    return fromFlow(fix, another === undefined && result === undefined);
  }
  // A new input would hide a lost step, steps out of order, or a name that was meant to be another.
  const spare = survey.memo(
    "spare",
    pipe,
    () =>
      new Set([...pipe.inputs].filter(([own]) => !namesRead(pipe, survey).has(own)).map(([, slot]) => slot.concept)),
  );
  const isDoubtful =
    near !== undefined ||
    survey.storesOf(pipe).has(name) ||
    survey.hasIdleMakerOf(flow) ||
    spare.has(flow.concept) ||
    pipe.calls.some(({ target }) => !target);
  return fromFlow(declare(pipe, name, flow), !!supplied || !isDoubtful);
}

function mendUnread({ place, params: { name } }: Diagnostic<{ name: string }>, survey: Survey): Fix | undefined {
  const pipe = survey.pipeAt(place);
  if (!pipe) return undefined;
  for (const template of /^\w+$/.test(name) ? pipe.templates : []) {
    // `$x "…"` is plain text to the runtime, and `{x}` is Python's way.
    const attempt = new RegExp(`(?<![\\w$])\\$${name}(?:\\.\\w+)*(?=[ \\t]+[({"'])|(?<!\\{)\\{${name}\\}(?!\\})`).exec(
      template.template.source,
    );
    if (!attempt || template.inherited) continue;
    const written = `{{ ${attempt[0].replace(/[${}]/g, "")} }}`;
    return safely(
      `Write ${attempt[0]} as ${written}`,
      rewrite(placeIn(template, { start: attempt.index, end: attempt.index + attempt[0].length }), written),
    );
  }
  const { type } = pipe.blueprint;
  const readsUnknown = survey.memo("unknown", pipe, () =>
    survey.errorsOf(pipe).some((error) => undeclaredVariable.is(error)),
  );
  const isLost =
    type === "PipeLLM" &&
    (dataAt(within(pipe.place, "prompt"), survey) === undefined || pipe.inputs.get(name)?.concept.native === "Image");
  const fix = fromFlow(safely(`Remove '${name}' from inputs`, remove(place)), !readsUnknown && !isLost);
  return { ...fix, upgrade: fix.safe && ["PipeCompose", "PipeImgGen", "PipeSearch"].includes(type) };
}

/** Which inputs a pipe declares. */
export const INPUT_FIXERS: readonly Fixer[] = [
  fixer([undeclaredVariable, unwiredVariable], mendVariable),
  fixer(undeclaredInput, mendNeed),
  fixer(unreadInput, mendUnread),
  fixer(unneededInput, ({ place, params: { name } }, survey) => {
    const pipe = survey.pipeAt(place);
    if (!pipe) return undefined;
    // The input may be what a step at fault, or a lost one, was meant to read.
    const hasOthers = survey.memo(
      "others",
      pipe,
      () =>
        survey.errorsOf(pipe).some((error) => !unneededInput.is(error)) ||
        pipe.calls.some(({ target }) => survey.errorsOf(target).length > 0),
    );
    return {
      ...fromFlow(safely(`Remove '${name}' from inputs`, remove(place)), !hasOthers && !survey.hasIdleReaderOf(name)),
      aligns: true,
    };
  }),
  fixer(batchOverSingle, ({ place, params: { name } }, survey) => {
    const text = textAt(place, survey);
    return (
      place.path[2] === "inputs" &&
      /^[\w.]+$/.test(text) &&
      fromFlow(safely(`Make '${name}' a list, ${text}[]`, set(place, `${text}[]`)))
    );
  }),
];
