import { CONCEPT_EXAMPLES, pipeExample } from "../guide/examples.js";
import type { DeclarationKind } from "../runtime/authoring/layout.js";
import type { Diagnostic } from "../runtime/diagnostics/diagnostic.js";
import { Failure } from "../runtime/diagnostics/failure.js";
import { itemOf } from "../runtime/diagnostics/report.js";
import { loadDeck } from "../runtime/models/load-deck.js";
import { nearestNames } from "../runtime/text/suggest.js";
import { conceptShape, fieldShape } from "../schemas/concept.js";
import { isPipeType, PIPE_SHAPES, PIPE_TYPES, type PipeType } from "../schemas/pipe.js";
import type { Item } from "../schemas/results.js";
import type { ToolContext } from "./tool.js";

export type Spec = Record<string, unknown>;

const MOST_SHOWN = 10;

/** A spec has no lines of its own, so an item also says which key it is about. */
export function specItem(diagnostic: Diagnostic, name = "spec"): Item {
  const item = itemOf(diagnostic, () => name);
  return {
    ...item,
    path: diagnostic.place.path.slice(2).join("."),
    location: { ...item.location, line: Math.max(1, item.location.line - 1) },
  };
}

export function pipeTypeMeant({ type }: Spec): PipeType {
  return [type, ...nearestNames(typeof type === "string" ? type : "", PIPE_TYPES)].find(isPipeType) ?? PIPE_TYPES[0];
}

/** The keys and an example that go with a failure, since some hosts show no resources. */
export function helpFor(kind: DeclarationKind, spec: Spec): object {
  if (kind === "concept") {
    const keys = ["concept_code", ...Object.keys(conceptShape)];
    return { keys, field_keys: Object.keys(fieldShape), example: CONCEPT_EXAMPLES[0] };
  }
  const type = pipeTypeMeant(spec);
  return { keys: ["pipe_code", ...Object.keys(PIPE_SHAPES[type])], example: pipeExample(type) };
}

/** Faults that are all about the model deck are the operator's to mend. */
export const blameFor = (onlyModels: boolean) =>
  onlyModels
    ? ({ errorType: "PipeOperatorModelChoiceError", domain: "config" } as const)
    : ({ errorType: "ValidationError", domain: "input" } as const);

export const isAboutModels = ({ kind }: Diagnostic): boolean => kind.domain === "config";

export async function convertedSpec(kind: DeclarationKind, spec: Spec, { workspace }: ToolContext) {
  const { convertSpec } = await import("../runtime/authoring/spec.js");
  const itemsOf = (all: readonly Diagnostic[], most: number): Item[] => all.slice(0, most).map((one) => specItem(one));
  try {
    const { code, table, toml, errors, warnings } = convertSpec(kind, spec, workspace, loadDeck(workspace));
    const [first, ...others] = itemsOf(errors, MOST_SHOWN);
    if (!first) return { code, table, toml, warnings: itemsOf(warnings, 3 * MOST_SHOWN) };
    throw new Failure({
      ...blameFor(errors.every(isAboutModels)),
      message: first.message + (others.length > 0 ? ` And ${errors.length - 1} more: see validation_errors.` : ""),
      hint: first.hint,
      details: { validation_errors: [first, ...others] },
    });
  } catch (error) {
    throw error instanceof Failure
      ? new Failure({ ...error.fields, details: { ...error.fields.details, ...helpFor(kind, spec) } })
      : error;
  }
}
