import { undeclaredInput, unneededInput } from "../../diagnostics/catalogue/flow.js";
import { undeclaredVariable, unreadInput } from "../../diagnostics/catalogue/templates.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Pipe } from "../../library/model.js";
import { errorsOfKind, idlePipes, isEntry, timesWritten } from "./evidence.js";
import { type Fix, type Fixer, fixer, fromFlow, ifOld, remove, unsafely } from "./fix.js";
import { attachImage, readAsAttempted, restoreSigil } from "./sigils.js";
import { groupBy, type Site, type Survey } from "./survey.js";

type Unread = Diagnostic<{ name: string }>;

/** Before standard 3.0.0, only a pipe that asks a language model had to read each of its inputs. */
const wasLenient = ({ traits: { modelType } }: Pipe): boolean => modelType !== "llm" && modelType !== "judgment";

export const dropInput = ({ place, params: { name } }: Unread): Fix =>
  fromFlow(unsafely(`Remove '${name}' from inputs`, remove(place)));

/**
 * An inner pipe's input that nothing reads, no caller could give, and the method names nowhere else. No prompt can have
 * lost it, as no value ever stood behind it.
 */
function isStray(pipe: Pipe, name: string, survey: Survey): boolean {
  const lacksOnlyThis = ({ caller }: Site): boolean =>
    survey.errorsOf(caller).length === 1 &&
    errorsOfKind(caller, undeclaredInput, survey).some(
      ({ params }) => params.name === name && !params.suggestions?.length,
    );
  return (
    timesWritten(name, survey) === 1 &&
    survey.errorsOf(pipe).length === 1 &&
    !isEntry(pipe, survey) &&
    survey.sitesOf(pipe).every(lacksOnlyThis)
  );
}

/** The input goes, and the hint says why its read may be what is missing. */
function dropUnread(fault: Unread, pipe: Pipe, survey: Survey): Fix {
  const [fix, { name }] = [dropInput(fault), fault.params];
  if (isStray(pipe, name, survey)) return { ...fix, safe: true };
  const isHandedOver = !!survey.supplied(pipe, name);
  return { ...fix, doubt: isHandedOver ? "Its callers hand it over, so most likely the read was lost." : undefined };
}

function mendUnread(fault: Unread, survey: Survey): Fix | undefined {
  const [pipe, { name }] = [survey.pipeAt(fault.place), fault.params];
  if (!pipe) return undefined;
  const isWord = /^\w+$/.test(name);
  const attempted = isWord ? readAsAttempted(pipe, name, survey) : undefined;
  if (attempted) return attempted;
  const [unknown] = errorsOfKind(pipe, undeclaredVariable, survey);
  if (unknown)
    return {
      ...dropInput(fault),
      doubt: `It reads '${unknown.params.name}', which is no input, and may stand for this one.`,
    };
  const attached = attachImage(pipe, name);
  const restored = isWord ? restoreSigil(pipe, name, survey) : undefined;
  const likeliest = restored ?? attached ?? dropUnread(fault, pipe, survey);
  return { ...likeliest, whenOld: wasLenient(pipe) ? ifOld(dropInput(fault)) : attached };
}

function mendUnneeded(fault: Unread, survey: Survey): Fix | undefined {
  const [pipe, { name }] = [survey.pipeAt(fault.place), fault.params];
  if (!pipe) return undefined;
  const fix = dropInput(fault);
  const idleByInput = survey.memo("idle by input", 0, () =>
    groupBy(idlePipes(survey).flatMap((idle) => [...idle.inputs.keys()].map((input) => [input, idle] as const))),
  );
  const [idle] = idleByInput.get(name) ?? [];
  if (idle)
    return { ...fix, doubt: `'${idle.code}' takes it and nothing calls that pipe, so most likely a step is lost.` };
  const faulty = survey.memo("faulty callee", pipe, () =>
    pipe.calls.find(({ target }) => survey.errorsOf(target).length > 0),
  );
  if (faulty) return { ...fix, doubt: `Mend '${faulty.reference}' first: it may be the pipe that should take it.` };
  return { ...fix, safe: isStray(pipe, name, survey), aligns: true };
}

/** Inputs that a pipe declares and does not use. */
export const UNREAD_INPUT_FIXERS: readonly Fixer[] = [
  fixer(unreadInput, mendUnread),
  fixer(unneededInput, mendUnneeded),
];
