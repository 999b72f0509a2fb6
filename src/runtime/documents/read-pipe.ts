import { type Schema, table } from "../../schemas/building-blocks.js";
import { isSnakeCase, parseSlot } from "../../schemas/names.js";
import { isPipeType, PIPE_SHAPES, PIPE_TYPES, type PipeBlueprint, signatureShape } from "../../schemas/pipe.js";
import { isTable, type TomlTable, type TomlValue } from "../../schemas/toml.js";
import {
  badConceptReference,
  badMarker,
  badName,
  badPipeCode,
  badPipeType,
} from "../diagnostics/catalogue/declarations.js";
import type { Report } from "../diagnostics/diagnostic.js";
import { keyWithin, type Place, within } from "../text/place.js";
import { nearestNames } from "../text/suggest.js";
import { checkShape } from "./check-shape.js";
import { checkHints } from "./hints.js";
import { checkInputTable, checkOutcomeLabels } from "./labels.js";
import type { PipeDeclaration } from "./model.js";
import { checkPipeKeys } from "./pipe-keys.js";

// Standard 9.1.3, "Validation Rules": stages 2 and 4.

const SCHEMAS = new Map(PIPE_TYPES.map((type) => [type, table(PIPE_SHAPES[type]) as Schema<PipeBlueprint>]));
const signatureSchema = table(signatureShape).transform(
  (fields): PipeBlueprint => ({ ...fields, type: "PipeSignature" }),
);

/**
 * @quirk pipe-category-ignored: The reference takes `pipe_category` on a pipe, as it adds that when it writes one out.
 */
const withoutCategory = ({ pipe_category: _, ...rest }: TomlTable): TomlTable => rest;

function readBlueprint(code: string, data: TomlValue, place: Place, report: Report): PipeBlueprint | undefined {
  const subject = { owner: `Pipe '${code}'`, place, report };
  if (!isTable(data)) return checkShape(signatureSchema, data, subject);
  const { type } = data;
  if (isPipeType(type)) {
    return checkShape(
      SCHEMAS.get(type) ?? signatureSchema,
      "pipe_category" in data ? withoutCategory(data) : data,
      subject,
    );
  }
  const strays = Object.keys(data).filter((key) => !Object.hasOwn(signatureShape, key));
  if (strays.length === 0) return checkShape(signatureSchema, data, subject);

  const misspelt = type === undefined ? strays.find((key) => isPipeType(data[key])) : undefined;
  const written = typeof type === "object" ? "…" : type?.toString();
  const suggestions =
    written === undefined
      ? []
      : [
          ...nearestNames(written, PIPE_TYPES),
          ...nearestNames(`Pipe${written}`, PIPE_TYPES),
          ...PIPE_TYPES.filter((known) => known === `Pipe${written}`),
        ];
  report(
    badPipeType.at(misspelt ? keyWithin(place, misspelt) : within(place, "type"), {
      pipe: code,
      type: written,
      suggestions: [...new Set(suggestions)],
    }),
  );
  return undefined;
}

/** What a malformed pipe promises, so that its callers and its concepts are still checked. */
function contractOf(data: TomlValue): PipeBlueprint | undefined {
  if (!isTable(data)) return undefined;
  const misspeltInputs = !("inputs" in data) && nearestNames("inputs", Object.keys(data)).length > 0;
  return misspeltInputs
    ? undefined
    : signatureSchema.safeParse({ description: "", inputs: data.inputs, output: data.output }).data;
}

function checkSlot(text: string, place: Place, isOutput: boolean, report: Report): void {
  const slot = parseSlot(text);
  if (!slot) report(badConceptReference.at(place, { text, isSlot: true }));
  else if (slot.presence !== "plain" && (slot.multiplicity !== "single" || (isOutput && slot.presence === "forced"))) {
    report(badMarker.at(place, { text }));
  }
}

/** Checks all that can be checked of a pipe without knowing any other, or any concept. */
export function readPipe(code: string, data: TomlValue, place: Place, report: Report): PipeDeclaration {
  if (!isSnakeCase(code)) report(badPipeCode.at(keyWithin(place), { code }));
  const whole = readBlueprint(code, data, place, report);
  const blueprint = whole ?? contractOf(data);
  if (!blueprint) return { code, place, blueprint, malformed: true };

  for (const [name, slot] of blueprint.inputs ?? []) {
    const at = within(place, "inputs", name);
    if (!isSnakeCase(name) || name === "self") report(badName.at(keyWithin(at), { pipe: code, name }));
    if (typeof slot === "string") checkSlot(slot, at, false, report);
    else {
      checkSlot(slot.concept, within(at, "concept"), false, report);
      checkHints(slot.hints, "input", at, report);
      checkInputTable(slot, { owner: `Input '${name}' of pipe '${code}'`, place: at, report });
    }
  }
  if (whole && isTable(data)) checkOutcomeLabels(data, { owner: `Pipe '${code}'`, place, report });
  checkSlot(blueprint.output, within(place, "output"), true, report);
  return { code, place, blueprint, malformed: !whole || !checkPipeKeys(code, blueprint, place, report) };
}
