import { parseSlot } from "../../../schemas/names.js";
import { NATIVE_CODES } from "../../../schemas/natives.js";
import { PIPE_SHAPES, PIPE_TYPES } from "../../../schemas/pipe.js";
import { isTable } from "../../../schemas/toml.js";
import {
  badConceptReference,
  badMarker,
  badPipeCode,
  badPipeType,
  keyRuleBroken,
  mainPipeMissing,
  unquotableDescription,
} from "../../diagnostics/catalogue/declarations.js";
import { badExport } from "../../diagnostics/catalogue/files.js";
import { unresolvedPath } from "../../diagnostics/catalogue/flow.js";
import { unknownModel } from "../../diagnostics/catalogue/models.js";
import { badConcept, unknownConcept, unknownPipe } from "../../diagnostics/catalogue/references.js";
import { unknownKey, unknownPackageKey, wrongValue } from "../../diagnostics/catalogue/shape.js";
import { inlineAt, renderFailed } from "../../diagnostics/catalogue/templates.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { within } from "../../text/place.js";
import { nearestNames } from "../../text/suggest.js";
import {
  dataAt,
  type Fix,
  type Fixer,
  fixer,
  parentOf,
  remove,
  rename,
  rewrite,
  safely,
  set,
  textAt,
  unsafely,
  upgrading,
} from "./fix.js";

/** The near match, where there is exactly one. */
export const onlyMatch = ({ params }: Diagnostic): string | undefined =>
  params.suggestions?.length === 1 ? params.suggestions[0] : undefined;

/** `step_2` is no slip for `step_1`: it is another name. */
export const isNumberedSibling = (a: string, b: string): boolean =>
  a.replace(/\d+|_[a-z]$/g, "") === b.replace(/\d+|_[a-z]$/g, "");

function corrected(
  diagnostic: Diagnostic,
  wrong: string,
  make: (right: string) => Fix["edits"][number],
): Fix | undefined {
  const right = onlyMatch(diagnostic);
  if (right === undefined) return undefined;
  const fix = (isNumberedSibling(wrong, right) ? unsafely : safely)(`Correct '${wrong}' to '${right}'`, make(right));
  // A bare code used to be found in any domain.
  return right.endsWith(`.${wrong}`) ? { ...fix, upgrade: true } : fix;
}

const correctValue = (diagnostic: Diagnostic, wrong: string): Fix | undefined =>
  corrected(diagnostic, wrong, (right) => rewrite(diagnostic.place, right));

/** Slips of the pen: each has one near match, or one thing that it can mean. */
export const SPELLING_FIXERS: readonly Fixer[] = [
  fixer([unknownKey, unknownPackageKey], (fault) =>
    corrected(fault, fault.params.key, (right) => rename(fault.place, right)),
  ),
  fixer(wrongValue, (fault, survey) => correctValue(fault, textAt(fault.place, survey))),
  fixer([mainPipeMissing, badPipeCode], (fault) => !fault.place.onKey && correctValue(fault, fault.params.code)),
  fixer(badExport, (fault) => correctValue(fault, fault.params.code)),
  fixer(unknownPipe, (fault) => correctValue(fault, fault.params.reference)),
  fixer(unresolvedPath, (fault) => correctValue(fault, fault.params.segment)),
  fixer(badConcept, (fault, survey) =>
    corrected(fault, textAt(fault.place, survey), (right) => set(fault.place, right)),
  ),
  fixer(unknownConcept, (fault) => {
    const { reference } = fault.params;
    return corrected(fault, reference, (right) => rewrite(fault.place, right, { start: 0, end: reference.length }));
  }),
  fixer(renderFailed, (fault, survey) => {
    const { place, params } = fault;
    const isThere =
      params.name !== undefined && textAt(place, survey).slice(place.span?.start, place.span?.end) === params.name;
    return isThere && correctValue(fault, params.name ?? "");
  }),
  fixer(unknownModel, ({ place, params: { reference, suggestions = [] } }) => {
    const [near] = suggestions;
    return near
      ? unsafely(`Use the model '${near}' for '${reference}'`, set(place, near))
      : unsafely(`Use the default model for '${reference}'`, remove(place));
  }),
  fixer(badPipeType, (fault, survey) => {
    const { place, params } = fault;
    if (params.type !== undefined) return correctValue(fault, params.type);
    if (place.onKey) return safely(`Correct '${place.path.at(-1)}' to 'type'`, rename(place, "type"));
    const table = dataAt(parentOf(place), survey);
    const keys = isTable(table) ? Object.keys(table) : [];
    const [type, another] = PIPE_TYPES.filter((one) => keys.every((key) => key in PIPE_SHAPES[one]));
    return (
      type &&
      !another &&
      safely(`Add type = "${type}", the one type that has these keys`, set(place, type, "description"))
    );
  }),
  fixer(badConceptReference, ({ place, params: { text, isSlot } }, survey) => {
    const [, name = "", rest = ""] = /^([^[?!]*)(.*)$/s.exec(text.replace(/\s/g, "")) ?? [];
    const { concepts = [], domain } = survey.bundleOf(place.file) ?? {};
    const codes = [...NATIVE_CODES, ...concepts.map(({ code }) => code)];
    const [near, another] = codes.includes(name) ? [name] : nearestNames(name.replace(`${domain}.`, ""), codes);
    const right = near + rest;
    return (
      !!near &&
      !another &&
      right !== text &&
      !!parseSlot(right) &&
      (isSlot || rest === "") &&
      safely(`Correct '${text}' to '${right}'`, set(place, right))
    );
  }),
  fixer(unquotableDescription, ({ place, params: { found } }, survey) => {
    const { length } = textAt(place, survey);
    return (
      found.endsWith("at its end") &&
      safely("End the description with a full stop", rewrite(place, ".", { start: length, end: length }))
    );
  }),
  fixer(badMarker, ({ place, params: { text } }) =>
    safely(`Remove the mark from '${text}'`, set(place, text.slice(0, -1))),
  ),
  fixer(keyRuleBroken, ({ place, params: { rule } }, survey) => {
    const field = dataAt(place, survey);
    const held = isTable(field) ? field.item_type : undefined;
    if (
      rule === "item_ref_stray" &&
      isTable(dataAt(parentOf(place), survey)) &&
      textAt(within(parentOf(place), "type"), survey) === "list"
    ) {
      return (
        textAt(within(parentOf(place), "item_type"), survey) === "" &&
        safely('Add item_type = "concept"', set(within(parentOf(place), "item_type"), "concept"))
      );
    }
    if (rule !== "field_type" || !isTable(field)) return undefined;
    const type = field.concept_ref ? "concept" : held ? "list" : field.key_type ? "dict" : undefined;
    return type && safely(`Add type = "${type}"`, set(within(place, "type"), type));
  }),
  fixer(inlineAt, ({ place }, survey) => {
    const text = textAt(place, survey);
    let { start, end } = place.span ?? { start: 0, end: 0 };
    const written = text.slice(start, end);
    while (text[start - 1] === " " || text[start - 1] === "\t") start--;
    while (text[end] === " " || text[end] === "\t") end++;
    const [opens, closes] = [start === 0 || text[start - 1] === "\n", end === text.length || text[end] === "\n"];
    const range = { start: opens ? (place.span?.start ?? 0) : start, end: closes ? (place.span?.end ?? 0) : end };
    return upgrading(
      `Give ${written} a line of its own`,
      rewrite(place, `${opens ? "" : "\n"}${written}${closes ? "" : "\n"}`, range),
    );
  }),
];
