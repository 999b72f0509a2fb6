import type { NativeCode } from "../../schemas/natives.js";
import type { Concept, Field, Flow, ValueType } from "./concept.js";
import { NATIVES } from "./natives.js";

/** Natives that hold one value themselves: a binding's path never enters them. */
const LEAVES: readonly (NativeCode | undefined)[] = ["Text", "Markdown", "Number", "Time", "JSON"];

const DERIVED: Partial<Record<ValueType["kind"], Concept>> = {
  text: NATIVES.Text,
  choices: NATIVES.Text,
  integer: NATIVES.Number,
  number: NATIVES.Number,
  boolean: NATIVES.YesNo,
  date: NATIVES.Date,
  datetime: NATIVES.Date,
  time: NATIVES.Time,
  dict: NATIVES.JSON,
};

/** The segment at which a path stops, and the fields that would have gone on. */
export interface DeadEnd {
  readonly index: number;
  readonly known: readonly string[];
  /** The field is there, but a binding goes by its declared type, which the text of a choice never has. */
  readonly mistyped?: true;
}

/** What a binding step's path gives, by the standard's walk through declared structures. */
export function walkBinding(
  root: Flow,
  segments: readonly string[],
): (Flow & { readonly mayBeAbsent: boolean }) | DeadEnd {
  if (segments.length === 0) return { concept: root.concept, multiplicity: root.multiplicity, mayBeAbsent: false };
  let { concept } = root;
  let isList = root.multiplicity !== "single";
  let isLeaf = false;
  let optional = false;
  for (const [index, segment] of segments.entries()) {
    if (concept.broken) break;
    const fields: Concept["fields"] | undefined =
      isLeaf || LEAVES.includes(concept.native) ? undefined : concept.fields;
    const field: Field | undefined = fields?.get(segment);
    if (!field) return { index, known: [...(fields?.keys() ?? [])] };
    const type: ValueType = field.type.kind === "list" ? field.type.item : field.type;
    if (type.kind === "choices" && type.mistyped) return { index, known: [], mistyped: true };
    const next = type.kind === "concept" ? type.concept : DERIVED[type.kind];
    if (!next) return { index, known: [] };
    concept = next;
    isLeaf = type.kind !== "concept";
    isList ||= field.type.kind === "list";
    optional ||= !field.required && field.defaultValue === undefined;
  }
  return { concept, multiplicity: isList ? "list" : "single", mayBeAbsent: optional && !isList };
}

function typeOfFlow({ concept, multiplicity }: Flow): ValueType {
  const item: ValueType = { kind: "concept", concept };
  return multiplicity === "single" ? item : { kind: "list", item };
}

/** The type at a path as a template or a construct reads it: field by field, never through a list. */
export function walkFields(root: Flow, segments: readonly string[]): ValueType | DeadEnd {
  let type = typeOfFlow(root);
  for (const [index, segment] of segments.entries()) {
    if (index === 0 && type.kind === "list" && segment === "items") continue;
    if (type.kind === "concept" && type.concept.broken) return type;
    const fields = type.kind === "concept" ? type.concept.fields : undefined;
    const field = fields?.get(segment);
    if (!field) return { index, known: [...(fields?.keys() ?? [])] };
    type = field.type;
  }
  return type;
}

export const isDeadEnd = (walked: object): walked is DeadEnd => "known" in walked;
