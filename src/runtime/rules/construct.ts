import { type Construct, constructFields } from "../../schemas/pipes/compose.js";
import type { Concept, Flow, ValueType } from "../concepts/concept.js";
import { type DeadEnd, isDeadEnd, walkFields } from "../concepts/paths.js";
import { mistypedChoices, unresolvedPath } from "../diagnostics/catalogue/flow.js";
import { strayField } from "../diagnostics/catalogue/operators.js";
import type { Diagnostic, Report } from "../diagnostics/diagnostic.js";
import type { Pipe } from "../library/model.js";
import { keyWithin, type Place, within } from "../text/place.js";
import { nearestNames } from "../text/suggest.js";
import type { Rule } from "./context.js";

// Standard 9.1.3, "Validation Rules": stage 4, "Pipe Type-Specific Validation".

/** `index` counts the segments after the root. */
export function deadEndAt(pipe: Pipe, path: string, { index, known, mistyped }: DeadEnd, place: Place): Diagnostic {
  if (mistyped) return mistypedChoices.at(place, { pipe: pipe.code, path });
  const segments = path.split(".");
  const segment = segments[index + 1] ?? path;
  const start = segments.slice(0, index + 1).reduce((length, { length: own }) => length + own + 1, 0);
  const at = { ...place, span: { start, end: start + segment.length } };
  return unresolvedPath.at(at, { pipe: pipe.code, path, segment, known, suggestions: nearestNames(segment, known) });
}

const DAY_PARTS = ["year", "month", "day"];
const CLOCK_PARTS = ["hour", "minute", "second"];
const PARTS: Partial<Record<ValueType["kind"], readonly string[]>> = {
  date: DAY_PARTS,
  time: CLOCK_PARTS,
  datetime: [...DAY_PARTS, ...CLOCK_PARTS],
};

/** @quirk construct-date-parts: A construct's `from` may end in a part of a date or a time, as `.year`. */
export function walkConstructPath(root: Flow, segments: readonly string[]): ValueType | DeadEnd {
  const walked = walkFields(root, segments);
  if (!isDeadEnd(walked) || walked.index !== segments.length - 1) return walked;
  const whole = walkFields(root, segments.slice(0, -1));
  const parts = isDeadEnd(whole) ? undefined : PARTS[whole.kind];
  if (!parts) return walked;
  return parts.includes(segments.at(-1) ?? "") ? { kind: "integer" } : { ...walked, known: parts };
}

function warnOfStrays(pipe: Pipe, construct: Construct, concept: Concept, place: Place, report: Report): void {
  if (concept.broken || concept.fields.size === 0) return;
  for (const [name, field] of construct) {
    const type = concept.fields.get(name)?.type;
    if (!type) {
      const suggestions = nearestNames(name, concept.fields.keys()).filter((near) => !construct.has(near));
      report(strayField.at(keyWithin(place, name), { pipe: pipe.code, concept: concept.code, name, suggestions }));
    } else if (field.kind === "nested" && type.kind === "concept") {
      warnOfStrays(pipe, field.fields, type.concept, within(place, name), report);
    }
  }
}

/** Every `from` of a construct follows declared fields. Whether the values fit is the dry run's to say. */
export const checkConstruct: Rule = (pipe, { report }) => {
  const construct = pipe.traits.construct(pipe.blueprint);
  if (!construct) return;
  warnOfStrays(pipe, construct, pipe.output.concept, within(pipe.place, "construct"), report);
  for (const [field, path] of constructFields(construct)) {
    if (field.kind !== "from") continue;
    const [root = "", ...segments] = field.from.split(".");
    const slot = pipe.inputs.get(root);
    if (!slot || slot.concept.broken) continue;
    const type = walkConstructPath(slot, segments);
    const { list_to_dict_keyed_by: key } = field;
    if (isDeadEnd(type)) report(deadEndAt(pipe, field.from, type, within(pipe.place, ...path, "from")));
    else if (
      key !== undefined &&
      type.kind === "list" &&
      type.item.kind === "concept" &&
      !type.item.concept.fields.has(key)
    ) {
      const known = [...type.item.concept.fields.keys()];
      report(deadEndAt(pipe, key, { index: -1, known }, within(pipe.place, ...path, "list_to_dict_keyed_by")));
    }
  }
};
