import { PIPE_SHAPES, PIPE_TYPES, type PipeType } from "../../../schemas/pipe.js";
import { isTable, type TomlTable } from "../../../schemas/toml.js";
import { refines } from "../../concepts/compatibility.js";
import { badPipeType, keyRuleBroken } from "../../diagnostics/catalogue/declarations.js";
import { missingKey } from "../../diagnostics/catalogue/shape.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { reachableFrom } from "../../library/find-pipe.js";
import type { Pipe } from "../../library/model.js";
import { calleeOfStep, stepsOf } from "../../library/steps.js";
import { type Place, within } from "../../text/place.js";
import { idlePipes, unseenUserOf } from "./evidence.js";
import { dataAt, doubting, type Fix, type Fixer, fixer, parentOf, safely, set, textAt, unsafely } from "./fix.js";
import type { Survey } from "./survey.js";

function canBe(type: PipeType, table: TomlTable): boolean {
  const shape = Object.entries(PIPE_SHAPES[type]);
  const needed = shape.filter(([key, schema]) => key !== "type" && !schema.isOptional());
  return Object.keys(table).every((key) => key in PIPE_SHAPES[type]) && needed.every(([key]) => key in table);
}

function addPipeType({ place, params }: Diagnostic<{ type: string | undefined }>, survey: Survey): Fix | undefined {
  const table = dataAt(parentOf(place), survey);
  if (params.type !== undefined || !isTable(table)) return undefined;
  const [type, another] = PIPE_TYPES.filter((one) => canBe(one, table));
  if (!type || another) return undefined;
  return safely(`Add type = "${type}", the one type that has these keys`, set(place, type, "description"));
}

function addFieldType(place: Place, survey: Survey): Fix | undefined {
  const field = dataAt(place, survey);
  if (!isTable(field)) return undefined;
  const implied = { concept: field.concept_ref, list: field.item_type, dict: field.key_type };
  const [type, another] = Object.entries(implied).flatMap(([name, value]) => (value ? [name] : []));
  return type && !another ? safely(`Add type = "${type}"`, set(within(place, "type"), type)) : undefined;
}

function addItemType(field: Place, survey: Survey): Fix | false {
  const isOpenList = textAt(within(field, "type"), survey) === "list" && !dataAt(within(field, "item_type"), survey);
  return isOpenList && safely('Add item_type = "concept"', set(within(field, "item_type"), "concept"));
}

/** Whether a pipe has what it needs at a step, and gives what the rest of the sequence takes from that step. */
function fillsStep(callee: Pipe, sequence: Pipe, index: number, survey: Survey): boolean {
  const steps = stepsOf(sequence);
  const step = steps[index];
  if (!step || sequence.wiring?.order !== "in_turn" || reachableFrom([callee]).has(sequence)) return false;
  const isStored = (name: string): boolean => (survey.storesOf(sequence).get(name)?.[0]?.index ?? index) < index;
  const isThere = (name: string): boolean => name === step.batch_as || sequence.inputs.has(name) || isStored(name);
  const readers = steps.slice(index + 1).flatMap((later) => {
    const name = later.batch_over === step.result ? later.batch_as : step.result;
    return calleeOfStep(sequence, later)?.inputs.get(name ?? "") ?? [];
  });
  const takers = index === steps.length - 1 ? [sequence.output] : readers;
  const isTaken = takers.length > 0 && takers.every(({ concept }) => refines(callee.output.concept, concept));
  return isTaken && [...callee.inputs.keys()].every(isThere);
}

/** One step names no pipe, and one pipe is named by no step. */
function addStepPipe(place: Place, survey: Survey): Fix | undefined {
  const [sequence, [idle, another]] = [survey.pipeAt(place), idlePipes(survey)];
  if (!sequence || !idle || another || idle.domain !== sequence.domain) return undefined;
  const fix = safely(
    `Call '${idle.code}' here, the one pipe that nothing calls`,
    set(within(place, "pipe"), idle.code),
  );
  const isOnlyGap = survey.memo("one gap", 0, () => survey.method.errors.filter(isStepWithoutPipe).length === 1);
  const isSure = !unseenUserOf(idle.code, survey) && fillsStep(idle, sequence, Number(place.path[3]), survey);
  return isOnlyGap
    ? doubting(fix, isSure ? undefined : `Nothing calls '${idle.code}', which may be the one.`)
    : undefined;
}

const isStepWithoutPipe = (fault: Diagnostic): boolean => keyRuleBroken.is(fault) && fault.params.rule === "step_pipe";

/** A code or a name as the start of a sentence. */
export function asSentence(name: string): string {
  const words = name.replace(/(?<=[a-z])(?=[A-Z])|_/g, " ").toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

function addDescription({ place }: Diagnostic): Fix | undefined {
  const [, code, key] = place.path;
  if (key !== "description" || place.path.length > 3) return undefined;
  const description = asSentence(String(code));
  return unsafely(`Describe '${code}' as "${description}"`, set(place, description, "type"));
}

/** Keys that are left out, where the rest of the method says what they hold. */
export const OMISSION_FIXERS: readonly Fixer[] = [
  fixer(badPipeType, addPipeType),
  fixer(missingKey, addDescription),
  fixer(keyRuleBroken, ({ place, params: { rule } }, survey) => {
    if (rule === "item_ref_stray") return addItemType(parentOf(place), survey);
    if (rule === "step_pipe") return addStepPipe(place, survey);
    return rule === "field_type" && addFieldType(place, survey);
  }),
];
