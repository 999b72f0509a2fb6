import { laxBoolean, laxNumber } from "../../schemas/building-blocks.js";
import { nearestNames } from "../text/suggest.js";
import { listNames } from "../text/wording.js";
import { refines } from "./compatibility.js";
import type { Concept, ValueType } from "./concept.js";
import { Content, type Data, Moment } from "./data.js";
import { breachOf, type Facts, plainValueOf } from "./facts/facts.js";
import { readMoment } from "./moments.js";
import { NATIVES } from "./natives.js";
import { writeType } from "./writing.js";

export type DataPath = readonly (string | number)[];

/** A value that its type does not take. `problem` follows the value's name in a sentence. */
export class Misfit {
  constructor(
    readonly path: DataPath,
    readonly problem: string,
  ) {}
}

export const writePath = (path: DataPath): string =>
  path.map((key, index) => (typeof key === "number" ? `[${key}]` : index === 0 ? key : `.${key}`)).join("");

export function describeData(data: Data): string {
  if (typeof data === "string") return `the text ${JSON.stringify(data.length > 40 ? `${data.slice(0, 40)}…` : data)}`;
  if (data === null || typeof data !== "object") return String(data);
  if (data instanceof Content) return `a ${data.concept.code}`;
  return data instanceof Moment ? `a ${data.kind}` : Array.isArray(data) ? "a list" : "an object";
}

export function contentOf(concept: Concept, values: Readonly<Record<string, Data>>): Content {
  const names = [...concept.fields.keys()];
  return new Content(
    concept,
    new Map(names.map((name) => [name, Object.hasOwn(values, name) ? (values[name] ?? null) : null])),
  );
}

const MOMENT_FORMS: Readonly<Record<string, string>> = {
  date: "a date as YYYY-MM-DD",
  datetime: "a date and a time as YYYY-MM-DDTHH:MM:SS",
  time: "a time as HH:MM or HH:MM:SS",
};

function scalar(data: Data, type: ValueType): Data | undefined {
  switch (type.kind) {
    case "text":
      return typeof data === "string" ? data : undefined;
    case "choices":
      return type.choices.find((choice) => choice === data);
    case "boolean":
      return laxBoolean(data);
    case "number":
      return laxNumber(data);
    case "integer": {
      const number = laxNumber(data);
      return typeof data === "bigint"
        ? data
        : number !== undefined && Number.isInteger(number)
          ? BigInt(number)
          : undefined;
    }
    case "date":
    case "datetime":
    case "time":
      return readMoment(data, type.kind);
    default:
      return undefined;
  }
}

/**
 * The data as a value of the type. Throws a `Misfit`.
 * @quirk lax-field-values: The reference takes `"7"` for an integer and `"yes"` for true in a field.
 */
export function conform(data: Data, type: ValueType, path: DataPath): Data {
  if (type.kind === "any") return data;
  if (type.kind === "concept" && (data instanceof Map || data instanceof Content))
    return conformContent(data, type.concept, path);
  if (type.kind === "concept" && (type.concept === NATIVES.Anything || type.concept.broken)) return data;
  if (type.kind === "list" && Array.isArray(data))
    return data.map((item, index) => conform(item, type.item, [...path, index]));
  if (type.kind === "dict" && data instanceof Map) {
    return new Map([...data].map(([key, item]) => [key, conform(item, type.value, [...path, key])]));
  }
  const value = scalar(data, type);
  if (value !== undefined) return value;
  const wanted =
    type.kind === "concept"
      ? `an object with the fields of ${type.concept.code}`
      : (MOMENT_FORMS[type.kind] ?? writeType(type));
  throw new Misfit(path, `must be ${wanted}, and is ${describeData(data)}`);
}

/** The value, if it meets the facts. Throws a `Misfit`. */
export function heldTo<Value extends Data>(data: Value, facts: Facts | undefined, path: DataPath): Value {
  const breach = facts && breachOf(data, facts);
  if (breach) throw new Misfit(path, `${breach}, and is ${describeData(plainValueOf(data))}`);
  return data;
}

function checkNative({ concept, fields }: Content, path: DataPath): void {
  const refuse = (isBroken: boolean, name: string, problem: string): void => {
    if (isBroken) throw new Misfit([...path, name], problem);
  };
  const { native } = concept;
  if (native === "YesNo" || native === "Choice" || native === "Rating") {
    for (const name of ["probability", "confidence"]) {
      const value = Number(fields.get(name) ?? 0);
      refuse(!(value >= 0 && value <= 1), name, "must be from 0 to 1");
    }
    refuse(Number(fields.get("level") ?? 0) < 0, "level", "must be 0 or more");
  }
  if (native === "Image") {
    refuse(
      (fields.get("width") === null) !== (fields.get("height") === null),
      "width",
      "and 'height' come together or not at all",
    );
  }
}

export function conformContent(data: Map<string, Data> | Content, concept: Concept, path: DataPath): Content {
  if (data instanceof Content && (concept === NATIVES.Anything || refines(data.concept, concept))) return data;
  if (data instanceof Content && concept === NATIVES.Dynamic)
    throw new Misfit(path, `must be a Dynamic, and is ${describeData(data)}`);
  const given = data instanceof Content ? data.fields : data;
  if (concept.native === "Composite" || concept.native === "Anything" || concept.broken)
    return new Content(concept, given);

  const fields = new Map<string, Data>();
  for (const { name, type, required, defaultValue, facts } of concept.fields.values()) {
    const value = given.get(name);
    if (value === undefined && required) {
      const strays = nearestNames(
        name,
        [...given.keys()].filter((key) => !concept.fields.has(key)),
      );
      throw new Misfit(
        [...path, name],
        `is required, and is missing${strays.length > 0 ? ` (is ${listNames(strays, "or")} meant to be it?)` : ""}`,
      );
    }
    const isUnset = value === undefined || (value === null && !required && defaultValue === undefined);
    const fallback =
      type.kind === "number" && defaultValue !== undefined ? Number(defaultValue) : (defaultValue ?? null);
    // Unlike a field of type number, a Number keeps an integer as it is.
    const held: ValueType = concept.native === "Number" && typeof value === "bigint" ? { kind: "integer" } : type;
    fields.set(name, isUnset ? fallback : heldTo(conform(value, held, [...path, name]), facts, [...path, name]));
  }
  if (concept.native === "SearchResult") fields.set("sources", fields.get("sources") ?? []);
  const content = new Content(concept, fields);
  checkNative(content, path);
  return content;
}
