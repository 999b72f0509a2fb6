import type { Concept, Flow, ValueType } from "../../concepts/concept.js";
import type { Name } from "./name.js";

/** What a value is, as far as that tells whose field a dot reads. */
export type Shape = Readonly<
  | { kind: "concept"; concept: Concept }
  | { kind: "list"; items: Shapes }
  /** Named parts that no concept declares, as a Composite's or a loop's. */
  | { kind: "record"; parts: ReadonlyMap<string, Part> }
  /** What an open input is given, which is known once every caller is followed. */
  | { kind: "given"; shapes: Shape[] }
  | { kind: "unknown" }
>;

/** All that a value may be. None, where it is plain and has no fields. */
export type Shapes = readonly Shape[];

export interface Part {
  readonly shapes: Shapes;
  readonly name?: Name;
}

export const UNKNOWN: Shapes = [{ kind: "unknown" }];
/** A template can double its alternatives with each `set`. */
const MOST_SHAPES = 64;

export const listOf = (items: Shapes): Shapes => (items.length === 0 ? [] : [{ kind: "list", items }]);

export function recordOf(parts: Iterable<readonly [string, Part]>): Shapes {
  return [{ kind: "record", parts: new Map(parts) }];
}

export function anyOf(alternatives: readonly Shapes[]): Shapes {
  const shapes = [...new Set(alternatives.flat())];
  return shapes.length > MOST_SHAPES ? UNKNOWN : shapes;
}

/** Whether its values have fields that it does not declare. */
export const isShapeless = ({ native }: Concept): boolean =>
  native === "Anything" || native === "Dynamic" || native === "Composite";

const ofConcepts = new WeakMap<Concept, Shapes>();

export function shapesOfConcept(concept: Concept): Shapes {
  if (isShapeless(concept)) return UNKNOWN;
  const shapes = ofConcepts.get(concept) ?? [{ kind: "concept", concept }, ...(concept.broken ? UNKNOWN : [])];
  ofConcepts.set(concept, shapes);
  return shapes;
}

export function shapesOfType(type: ValueType): Shapes {
  if (type.kind === "concept") return shapesOfConcept(type.concept);
  if (type.kind === "list") return listOf(shapesOfType(type.item));
  return type.kind === "any" ? UNKNOWN : [];
}

export const shapesOfFlow = ({ concept, multiplicity }: Flow): Shapes =>
  multiplicity === "single" ? shapesOfConcept(concept) : listOf(shapesOfConcept(concept));

/** With what each open input is given in its place. */
export function settled(shapes: Shapes): Shapes {
  const all = new Set(shapes);
  for (const shape of all) {
    if (shape.kind === "given") for (const one of shape.shapes.length > 0 ? shape.shapes : UNKNOWN) all.add(one);
  }
  return [...all].filter(({ kind }) => kind !== "given");
}

/** What a loop over the value, or an index into it, gives. */
export function itemsOf(shapes: Shapes): Shapes {
  return anyOf(
    settled(shapes).map((shape) => {
      if (shape.kind === "list") return shape.items;
      return shape.kind === "record" ? anyOf([...shape.parts.values()].map((part) => part.shapes)) : UNKNOWN;
    }),
  );
}

/** The value itself, or its items where it is a list. */
export function unlisted(shapes: Shapes): Shapes {
  return anyOf(settled(shapes).map((shape) => (shape.kind === "list" ? unlisted(shape.items) : [shape])));
}
