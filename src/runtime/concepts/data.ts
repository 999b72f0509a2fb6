import type { Concept } from "./concept.js";

/** A date, a time of day or both, as ISO 8601 text. */
export class Moment {
  constructor(
    readonly kind: "date" | "time" | "datetime",
    readonly iso: string,
  ) {}
}

/** One value of a concept. It holds every field of its structure, in order, with null for those not set. */
export class Content {
  /** Its text in a prompt, once written: mocks are shared, and shown again and again. */
  shown: string | undefined;

  constructor(
    readonly concept: Concept,
    readonly fields: ReadonlyMap<string, Data>,
  ) {}
}

/** What a field holds. As in Python, integers (bigint) and floats (number) stay apart: they print differently. */
export type Data = null | boolean | bigint | number | string | Moment | Content | Data[] | Map<string, Data>;

/** A batch of a pipe that gives a list makes a list of lists. */
export type Contents = Content | Contents[];

export const isContents = (data: Data): data is Contents =>
  data instanceof Content || (Array.isArray(data) && data.every(isContents));

export const firstOf = (contents: Contents | undefined): Content | undefined =>
  Array.isArray(contents) ? firstOf(contents[0]) : contents;

/** What a working memory holds under one name. */
export interface Stuff {
  readonly concept: Concept;
  /** Its concept may be another than the stuff's, where a pipe declares one and makes another. */
  readonly content: Contents;
  /** It is made up, or made from something that is, so a dry run's conditions need not obey it. */
  readonly mocked?: boolean;
  /** Of a mock answer that gave only some fields, the others. */
  readonly madeUp?: ReadonlySet<string> | undefined;
}

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

export function toJson(data: Data): Json {
  if (typeof data === "bigint") return Number(data);
  if (typeof data !== "object" || data === null) return data;
  if (data instanceof Moment) return data.iso;
  if (Array.isArray(data)) return data.map(toJson);
  const entries = data instanceof Content ? data.fields : data;
  return Object.fromEntries([...entries].map(([key, value]) => [key, toJson(value)]));
}

/** Whether data holds more than `most` values. Mocks share their parts, so a small one in memory can be huge written out. */
export function holdsMoreThan(data: Data | readonly Data[], most: number): boolean {
  let count = 0;
  const passes = (value: Data | readonly Data[]): boolean => {
    if (++count > most) return true;
    const inner = value instanceof Content ? value.fields : value;
    if (inner instanceof Map || Array.isArray(inner)) for (const item of inner.values()) if (passes(item)) return true;
    return false;
  };
  return passes(data);
}

/** JSON or TOML data. In JSON, a number with no fraction counts as an integer. */
export function toData(value: unknown): Data {
  if (typeof value === "number") return Number.isSafeInteger(value) ? BigInt(value) : value;
  if (typeof value === "string" || typeof value === "boolean" || typeof value === "bigint") return value;
  if (typeof value !== "object" || value === null) return null;
  if (Array.isArray(value)) return value.map(toData);
  if (!(value instanceof Date)) return new Map(Object.entries(value).map(([key, item]) => [key, toData(item)]));
  // smol-toml's dates write only the parts that they were given.
  const iso = value.toISOString().replace(".000", "");
  return new Moment(iso.includes("T") ? "datetime" : iso.includes(":") ? "time" : "date", iso);
}
