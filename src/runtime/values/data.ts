import type { NativeCode } from "../../schemas/natives.js";

/** A date, a time of day or both, as ISO 8601 text. */
export class Moment {
  constructor(
    readonly kind: "date" | "time" | "datetime",
    readonly iso: string,
  ) {}
}

/** One value of a concept. It holds every field of its structure, in order, with null for those not set. */
export class Content {
  constructor(
    /** The concept's code, without its domain. */
    readonly code: string,
    /** The native that the concept is or refines; undefined where it has a structure of its own. */
    readonly native: NativeCode | undefined,
    readonly fields: ReadonlyMap<string, Data>,
  ) {}
}

/** What a field holds. As in Python, integers (bigint) and floats (number) stay apart: they print differently. */
export type Data = null | boolean | bigint | number | string | Moment | Content | Data[] | Map<string, Data>;

/** What a working memory holds under one name. */
export interface Stuff {
  /** Qualified, as `native.Text` or `legal.Clause`. */
  readonly conceptRef: string;
  readonly content: Content | Content[];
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
