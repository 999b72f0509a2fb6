import type { DeclarationKind } from "../runtime/authoring/layout.js";
import type { Diagnostic } from "../runtime/diagnostics/diagnostic.js";
import { Failure } from "../runtime/diagnostics/failure.js";
import { itemOf } from "../runtime/diagnostics/report.js";
import { loadDeck } from "../runtime/models/load-deck.js";
import type { Item } from "../schemas/results.js";
import type { ToolContext } from "./tool.js";

const MOST_SHOWN = 10;

/** A spec has no lines of its own, so an item also says which key it is about. */
function specItem(diagnostic: Diagnostic): Item {
  const item = itemOf(diagnostic, () => "spec");
  return {
    ...item,
    path: diagnostic.place.path.slice(2).join("."),
    location: { ...item.location, line: Math.max(1, item.location.line - 1) },
  };
}

/** Converts a spec. A failure also gets `help`, since some hosts show no resources. */
export async function convertedSpec(kind: DeclarationKind, spec: unknown, { workspace }: ToolContext, help: object) {
  const { convertSpec } = await import("../runtime/authoring/spec.js");
  try {
    const { code, table, toml, errors, warnings } = convertSpec(kind, spec, workspace, loadDeck(workspace));
    const [first, ...others] = errors.slice(0, MOST_SHOWN).map(specItem);
    if (!first) return { code, table, toml, warnings: warnings.slice(0, 3 * MOST_SHOWN).map(specItem) };
    const onlyModels = errors.every(({ kind: { domain } }) => domain === "config");
    throw new Failure({
      errorType: onlyModels ? "PipeOperatorModelChoiceError" : "ValidationError",
      domain: onlyModels ? "config" : "input",
      message: first.message + (others.length > 0 ? ` And ${errors.length - 1} more: see validation_errors.` : ""),
      hint: first.hint,
      details: { validation_errors: [first, ...others] },
    });
  } catch (error) {
    throw error instanceof Failure
      ? new Failure({ ...error.fields, details: { ...error.fields.details, ...help } })
      : error;
  }
}
