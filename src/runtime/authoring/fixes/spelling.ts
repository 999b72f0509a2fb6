import { isConceptReference, isDomainCode, isSnakeCase, parseSlot, splitReference } from "../../../schemas/names.js";
import { isNativeCode, NATIVE_CODES } from "../../../schemas/natives.js";
import { signatureShape } from "../../../schemas/pipe.js";
import { isTable } from "../../../schemas/toml.js";
import {
  badConceptReference,
  badMarker,
  badPipeCode,
  badPipeType,
  mainPipeMissing,
  unquotableDescription,
} from "../../diagnostics/catalogue/declarations.js";
import { unresolvedPath } from "../../diagnostics/catalogue/flow.js";
import { unknownModel } from "../../diagnostics/catalogue/models.js";
import { badConcept, unknownConcept, unknownPipe } from "../../diagnostics/catalogue/references.js";
import { unknownKey, unknownPackageKey, wrongValue } from "../../diagnostics/catalogue/shape.js";
import { renderFailed } from "../../diagnostics/catalogue/templates.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { type Place, within } from "../../text/place.js";
import { nearestNames } from "../../text/suggest.js";
import {
  dataAt,
  doubting,
  type FileEdit,
  type Fix,
  type Fixer,
  fixer,
  onlyMatch,
  parentOf,
  remove,
  rename,
  rewrite,
  safely,
  set,
  textAt,
  unsafely,
} from "./fix.js";
import { isSlipFor, isSlipForKeyword } from "./near-names.js";
import type { Survey } from "./survey.js";

type Doubt = (right: string) => string | undefined;

function corrected(
  fault: Diagnostic,
  wrong: string,
  doubt: Doubt,
  edit?: (right: string) => FileEdit,
): Fix | undefined {
  const right = onlyMatch(fault);
  if (right === undefined) return undefined;
  const fix = safely(`Correct '${wrong}' to '${right}'`, edit?.(right) ?? rewrite(fault.place, right));
  // A bare code used to be found in any domain.
  return doubting({ ...fix, upgrade: right.endsWith(`.${wrong}`) }, doubt(right));
}

const keywordDoubt =
  (wrong: string, survey: Survey): Doubt =>
  (right) =>
    isSlipForKeyword(wrong, right, survey)
      ? undefined
      : `'${wrong}' may be no slip for '${right}', but mean something else.`;

/** `what` is what the author would declare, if the name is one of its own. */
function nameDoubt(wrong: string, what: string, survey: Survey): Doubt {
  return (right) => {
    const [written, near] = [splitReference(wrong), splitReference(right)];
    if (isSlipFor(wrong, right, survey)) return undefined;
    if (written.code !== near.code) return `'${wrong}' may be a name of its own: if it is another ${what}, declare it.`;
    return written.domain === undefined || hasDomain(written.domain, survey)
      ? undefined
      : `No bundle here has the domain '${written.domain}': if another folder does, name it in library_dirs.`;
  };
}

const hasDomain = (domain: string, survey: Survey): boolean =>
  survey
    .memo("domains", 0, () => new Set(["native", ...survey.method.library.bundles.map((bundle) => bundle.domain)]))
    .has(domain);

function isPipeReference(text: string): boolean {
  const { domain, code } = splitReference(text);
  return isSnakeCase(code) && (domain === undefined || isDomainCode(domain));
}

function correctPipe(fault: Diagnostic<{ reference: string }>, survey: Survey): Fix | undefined {
  const [{ reference }, pipe] = [fault.params, survey.pipeAt(fault.place)];
  // Where the declaration is the one that is ill-formed, it is the one to mend.
  if (!isPipeReference(onlyMatch(fault) ?? "")) return undefined;
  const called = survey.memo("called", pipe, () => new Set(pipe?.calls.map((call) => call.reference)));
  return corrected(fault, reference, (right) =>
    called.has(right) || right === pipe?.code
      ? `'${right}' is in use here already, so '${reference}' may be a pipe that is still to be written.`
      : nameDoubt(reference, "pipe", survey)(right),
  );
}

function correctField(fault: Diagnostic, wrong: string, survey: Survey): Fix | undefined {
  const pipe = survey.pipeAt(fault.place);
  const fieldsRead = survey.memo("fields read", pipe, () => {
    const reads = pipe?.templates.flatMap(({ template }) => template.reads) ?? [];
    return new Set(reads.flatMap(({ path }) => path.slice(1)));
  });
  return corrected(fault, wrong, (right) => {
    if (fieldsRead.has(right))
      return `'${right}' is read here already, so '${wrong}' may be a field that the concept still lacks.`;
    if (isSnakeCase(wrong) && !isSnakeCase(right)) return `The slip may be in the concept, which declares '${right}'.`;
    return nameDoubt(wrong, "field", survey)(right);
  });
}

/** A pipe with no type is a signature, unless it has a key that no signature has. That key may be the slip. */
function correctSignatureKey(pipe: Place, survey: Survey): Fix | undefined {
  const table = dataAt(pipe, survey);
  const keys = isTable(table) ? Object.keys(table) : [];
  const [stray, another] = keys.filter((key) => !Object.hasOwn(signatureShape, key));
  if (stray === undefined || another !== undefined) return undefined;
  const right = Object.keys(signatureShape).find((key) => !keys.includes(key) && isSlipForKeyword(stray, key, survey));
  return right ? safely(`Correct '${stray}' to '${right}'`, rename(within(pipe, stray), right)) : undefined;
}

/** `Page]` and `Page[` are a list that lost a bracket, or a single value with a stray one. */
function closeBrackets({
  place,
  params: { text, isSlot },
}: Diagnostic<{ text: string; isSlot: boolean }>): Fix | undefined {
  const [, concept] = /^([^[\]]+)[[\]]$/.exec(text) ?? [];
  if (!isSlot || concept === undefined || !isConceptReference(concept)) return undefined;
  const fix = safely(`Correct '${text}' to '${concept}[]'`, set(place, `${concept}[]`));
  return doubting(fix, `If one value is meant, write ${concept}.`);
}

/** A reference in the wrong case, or with spaces in it. */
function correctReference(fault: Diagnostic<{ text: string; isSlot: boolean }>, survey: Survey): Fix | undefined {
  const { text, isSlot } = fault.params;
  const domain = survey.bundleOf(fault.place.file)?.domain;
  const codes = survey.memo("concept codes", domain, () => {
    const own = survey.method.library.bundles.filter((bundle) => bundle.domain === domain);
    return [...NATIVE_CODES, ...own.flatMap(({ concepts }) => concepts.map(({ code }) => code))];
  });
  const [, written = "", rest = ""] = /^([^[?!]*)(.*)$/s.exec(text.replace(/\s/g, "")) ?? [];
  const name = written.replace(`${domain}.`, "");
  const [near, another] = codes.includes(name) ? [name] : nearestNames(name, codes);
  const keepsDomain = name !== written && !isNativeCode(near ?? "");
  const right = `${keepsDomain ? `${domain}.` : ""}${near}${rest}`;
  if (!near || another || right === text || !parseSlot(right) || (!isSlot && rest !== "")) return undefined;
  const fix = safely(`Correct '${text}' to '${right}'`, set(fault.place, right));
  return doubting(fix, nameDoubt(name, "concept", survey)(near));
}

/** `!` says nothing of an output or a list, where `X[]?` may be meant as `X[]` or as `X?`. */
function removeMark({ place, params: { text } }: Diagnostic<{ text: string }>): Fix {
  const fix = safely(`Remove the mark from '${text}'`, set(place, text.slice(0, -1)));
  const doubt = `If one value that may be absent is meant, write ${text.replace(/\[\d*\]/, "")}.`;
  return doubting(fix, text.endsWith("?") ? doubt : undefined);
}

/** Slips of the pen. */
export const SPELLING_FIXERS: readonly Fixer[] = [
  fixer([unknownKey, unknownPackageKey], (fault, survey) => {
    const { key } = fault.params;
    return corrected(fault, key, keywordDoubt(key, survey), (right) => rename(fault.place, right));
  }),
  fixer(wrongValue, (fault, survey) => {
    const wrong = textAt(fault.place, survey);
    return corrected(fault, wrong, keywordDoubt(wrong, survey));
  }),
  fixer(badPipeType, (fault, survey) => {
    const { place, params } = fault;
    if (place.onKey) return safely(`Correct '${place.path.at(-1)}' to 'type'`, rename(place, "type"));
    if (params.type === undefined) return correctSignatureKey(parentOf(place), survey);
    const prefixed = /^pipe/i.test(params.type) ? params.type : `Pipe${params.type}`;
    const doubt = keywordDoubt(params.type, survey);
    return corrected(fault, params.type, (right) => (isSlipFor(prefixed, right, survey) ? undefined : doubt(right)));
  }),
  fixer([mainPipeMissing, badPipeCode], (fault, survey) => {
    const { code } = fault.params;
    return !fault.place.onKey && corrected(fault, code, nameDoubt(code, "pipe", survey));
  }),
  fixer(unknownPipe, correctPipe),
  fixer(unknownConcept, (fault, survey) => {
    const { reference } = fault.params;
    if (!isConceptReference(onlyMatch(fault) ?? "")) return undefined;
    const edit = (right: string): FileEdit => rewrite(fault.place, right, { start: 0, end: reference.length });
    return corrected(fault, reference, nameDoubt(reference, "concept", survey), edit);
  }),
  fixer(badConcept, (fault, survey) => {
    const wrong = textAt(fault.place, survey);
    return corrected(fault, wrong, nameDoubt(wrong, "concept", survey), (right) => set(fault.place, right));
  }),
  fixer(badConceptReference, closeBrackets),
  fixer(badConceptReference, correctReference),
  fixer(unresolvedPath, (fault, survey) => correctField(fault, fault.params.segment, survey)),
  fixer(renderFailed, (fault, survey) => {
    const [{ name }, { span }] = [fault.params, fault.place];
    const isThere = name !== undefined && textAt(fault.place, survey).slice(span?.start, span?.end) === name;
    return isThere && correctField(fault, name, survey);
  }),
  fixer(unknownModel, ({ place, params: { reference, suggestions = [] } }) => {
    const [near] = suggestions;
    return near
      ? unsafely(`Use the model '${near}' for '${reference}'`, set(place, near))
      : unsafely(`Use the default model for '${reference}'`, remove(place));
  }),
  fixer(unquotableDescription, ({ place, params: { isAtEnd } }, survey) => {
    const { length } = textAt(place, survey);
    const end = { start: length, end: length };
    return isAtEnd && safely("End the description with a full stop", rewrite(place, ".", end));
  }),
  fixer(badMarker, removeMark),
];
