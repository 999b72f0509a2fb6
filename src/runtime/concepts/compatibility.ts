import type { Multiplicity } from "../../schemas/names.js";
import type { Concept, Flow } from "./concept.js";
import { toJson } from "./data.js";
import { NATIVES } from "./natives.js";
import { writeType } from "./writing.js";

const IMITABLE: readonly Concept["native"][] = [undefined, "Text", "Markdown", "Html"];

const shapes = new WeakMap<Concept["fields"], string>();

function shapeOf({ fields }: Concept): string {
  let shape = shapes.get(fields);
  if (shape === undefined) {
    // @quirk required-fields-in-order: The reference compares JSON Schemas, where only required fields have an order.
    const rows = [...fields.values()].map(({ name, type, required, defaultValue = null }) => ({
      required,
      text: `${name} ${required} ${JSON.stringify(toJson(defaultValue))} ${writeType(type)}`,
    }));
    const texts = (required: boolean): string[] =>
      rows.filter((row) => row.required === required).map(({ text }) => text);
    shape = [...texts(true), ...texts(false).sort()].join("\n");
    shapes.set(fields, shape);
  }
  return shape;
}

/** Whether `concept` is `ancestor` or refines it. A field of a Python class knows its concept only by the class. */
export function refines(concept: Concept, ancestor: Concept): boolean {
  for (let at: Concept | undefined = concept; at; at = at.parent) if (at === ancestor) return true;
  if (concept.className !== undefined && concept.className === ancestor.className) return true;
  // @quirk subclass-refines: A concept whose class extends another concept's class is taken for a refinement of it.
  if (ancestor.className !== undefined && concept.baseClasses?.includes(ancestor.className)) return true;
  return concept.broken || ancestor.broken;
}

/** Whether the two have the same fields, or one is open to any value. */
export function isShapedAs(given: Concept, wanted: Concept): boolean {
  if (refines(given, wanted) || wanted === NATIVES.Anything) return true;
  if (given === NATIVES.Dynamic || wanted === NATIVES.Dynamic) return true;
  if (given === NATIVES.Anything || (wanted.native === "Markdown" && given.native !== "Markdown")) return false;
  // The other natives have types and checks that no declared structure can repeat.
  const isOwnKind = ({ native, fields }: Concept): boolean => fields.size > 0 && !IMITABLE.includes(native);
  if (given.native !== wanted.native && (isOwnKind(given) || isOwnKind(wanted))) return false;
  return shapeOf(given) === shapeOf(wanted);
}

/**
 * @quirk holder-fits-its-field: The reference also lets a value into an input if one of its fields has the wanted
 * shape.
 */
export function fits(given: Concept, wanted: Concept): boolean {
  if (isShapedAs(given, wanted)) return true;
  for (const { type } of given.fields.values()) {
    if (type.kind === "concept" && type.concept.fields.size > 0 && isShapedAs(type.concept, wanted)) return true;
  }
  return false;
}

export function countFits(given: Multiplicity, wanted: Multiplicity): boolean {
  return given === wanted || (wanted === "list" && typeof given === "number");
}

/** Whether it takes a value of any concept and count. */
export const isOpen = ({ concept }: Flow): boolean => concept === NATIVES.Dynamic || concept === NATIVES.Anything;
