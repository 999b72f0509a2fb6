import type { TomlDate } from "smol-toml";
import {
  conceptSchema,
  FIELD_TYPES,
  type FieldBlueprint,
  fieldSchema,
  hasMistypedChoices,
} from "../../schemas/concept.js";
import { choiceValues } from "../../schemas/facts.js";
import { isConceptCode, isConceptReference, isPythonName } from "../../schemas/names.js";
import { isNativeCode } from "../../schemas/natives.js";
import { isTable, type TomlValue } from "../../schemas/toml.js";
import {
  badConceptCode,
  badConceptReference,
  type KeyRule,
  keyRuleBroken,
  reservedName,
} from "../diagnostics/catalogue/declarations.js";
import { looseDeclaration, renderingName, unwritableDefault } from "../diagnostics/catalogue/operators.js";
import type { Report } from "../diagnostics/diagnostic.js";
import { keyWithin, type Place, within } from "../text/place.js";
import { nearestNames } from "../text/suggest.js";
import { checkShape, type Subject } from "./check-shape.js";
import { checkDescription } from "./description.js";
import { checkHints, checkParts } from "./hints.js";
import { checkChoices } from "./labels.js";
import type { ConceptDeclaration } from "./model.js";

// Standard 9.1.3, "Validation Rules": stages 2 and 3.

const RESERVED_FIELD =
  /^(?:cls|rendered_(?:plain|markdown)(?:_async)?|model_(?:computed_fields|config|copy|dump|dump_json|extra|fields|fields_set|validate|validate_json))$/;

export const isFieldName = (name: string): boolean =>
  isPythonName(name) && !name.startsWith("_") && !RESERVED_FIELD.test(name);

function isOfType(value: TomlValue, type: string): boolean {
  const moment = value instanceof Date ? (value as TomlDate) : undefined;
  switch (type) {
    case "text":
      return typeof value === "string";
    case "integer":
      return typeof value === "bigint" || typeof value === "boolean";
    case "number":
      return typeof value === "bigint" || typeof value === "number" || typeof value === "boolean";
    case "boolean":
      return typeof value === "boolean";
    case "date":
      return moment?.isDate() ?? false;
    case "datetime":
      return moment?.isDateTime() ?? false;
    case "time":
      return moment?.isTime() ?? false;
    case "list":
      return Array.isArray(value);
    default:
      return type === "dict" && isTable(value);
  }
}

/** @quirk infinite-default: The reference cannot build a structure whose default holds `inf` or `nan`. */
function isFiniteThroughout(value: TomlValue | undefined): boolean {
  if (typeof value === "number") return Number.isFinite(value);
  return Array.isArray(value) || isTable(value) ? Object.values(value).every(isFiniteThroughout) : true;
}

function* brokenRules(field: FieldBlueprint): Generator<[KeyRule, key?: string]> {
  const { type, default_value: fallback } = field;
  const choices = choiceValues(field.choices);
  if (type === undefined && choices.length === 0) yield ["field_type"];
  if (type === "dict" && !(field.key_type && field.value_type)) yield ["dict_types"];
  else if (type === "dict" && field.key_type !== "text" && field.key_type !== "str") yield ["dict_key", "key_type"];
  if (type === "concept" && !field.concept_ref) yield ["concept_ref_missing"];
  if (type !== "concept" && field.concept_ref) yield ["concept_ref_stray", "concept_ref"];
  if (type === "list" && field.item_type === "concept" && !field.item_concept_ref) yield ["item_ref_missing"];
  if (field.item_type !== "concept" && field.item_concept_ref) yield ["item_ref_stray", "item_concept_ref"];
  if (fallback === undefined) return;
  if (field.required) yield ["required_default", "required"];
  if (type !== undefined && !isOfType(fallback, type)) yield ["default_type", "default_value"];
  if (type === undefined && choices.length > 0 && !choices.some((choice) => choice === fallback))
    yield ["default_choice", "default_value"];
}

function warnOfSlips(field: FieldBlueprint, { owner, place, report }: Subject): void {
  const { type, item_type: itemType, default_value: fallback } = field;
  if (hasMistypedChoices(field)) report(looseDeclaration.at(within(place, "choices"), { owner, slip: "choices" }));
  if (type !== "list" || itemType === undefined) return;
  if (!FIELD_TYPES.some((known) => known === itemType)) {
    const suggestions = nearestNames(itemType, FIELD_TYPES);
    report(looseDeclaration.at(within(place, "item_type"), { owner, slip: "item_type", suggestions }));
  } else if (Array.isArray(fallback) && itemType !== "concept" && !fallback.every((item) => isOfType(item, itemType))) {
    report(looseDeclaration.at(within(place, "default_value"), { owner, slip: "default" }));
  }
}

function readField(name: string, data: TomlValue, subject: Subject): FieldBlueprint | undefined {
  const { owner, place, report } = subject;
  if (!isFieldName(name)) {
    const at = keyWithin(place);
    report(
      name.startsWith("rendered_")
        ? renderingName.at(at, { owner })
        : keyRuleBroken.at(at, { owner, rule: "field_name" }),
    );
  }
  const field = checkShape(fieldSchema, data, subject);
  if (typeof field === "string") return { type: "text", description: field, required: true };
  if (!field) return undefined;
  const broken = [...brokenRules(field)];
  for (const [rule, key] of broken)
    report(keyRuleBroken.at(key ? within(place, key) : keyWithin(place), { owner, rule }));
  for (const key of ["concept_ref", "item_concept_ref"] as const) {
    const text = field[key];
    if (text && !isConceptReference(text)) report(badConceptReference.at(within(place, key), { text, isSlot: false }));
  }
  if (!isFiniteThroughout(field.default_value)) report(unwritableDefault.at(within(place, "default_value"), { owner }));
  checkHints(field.hints, "field", place, report);
  checkChoices(field.choices, subject);
  warnOfSlips(field, subject);
  return broken.every(([rule]) => rule === "required_default") ? field : undefined;
}

/** Checks all that can be checked of a concept without knowing any other. */
export function readConcept(code: string, data: TomlValue, place: Place, report: Report): ConceptDeclaration {
  const owner = `Concept '${code}'`;
  if (!isConceptCode(code)) report(badConceptCode.at(keyWithin(place), { code }));
  else if (isNativeCode(code)) report(reservedName.at(keyWithin(place), { what: "concept", name: code }));

  const concept = checkShape(conceptSchema, data, { owner, place, report });
  if (typeof concept === "string") {
    checkDescription(code, concept, place, report);
    return { code, place, description: concept, malformed: false };
  }
  const written =
    concept?.structure ??
    (isTable(data) && isTable(data.structure) ? new Map(Object.entries(data.structure)) : undefined);
  let malformed = !concept;
  const fields = new Map<string, FieldBlueprint>();
  for (const [name, fieldData] of written instanceof Map ? written : []) {
    const field = readField(name, fieldData, {
      owner: `Field '${code}.${name}'`,
      place: within(place, "structure", name),
      report,
    });
    if (field) fields.set(name, field);
    else malformed = true;
  }

  const { description = "", refines, unit, hints } = concept ?? {};
  if (refines !== undefined && written !== undefined) {
    report(keyRuleBroken.at(within(place, "refines"), { owner, rule: "refines_and_structure" }));
    malformed = true;
  }
  if (refines !== undefined && !isConceptReference(refines)) {
    report(badConceptReference.at(within(place, "refines"), { text: refines, isSlot: false }));
  }
  checkHints(hints, "concept", place, report);
  checkParts(fields, within(place, "structure"), report);
  if (typeof written !== "string") checkDescription(code, description, within(place, "description"), report);
  return { code, place, description, refines, unit, structure: written instanceof Map ? fields : written, malformed };
}
