import type { Concept } from "../library/model.js";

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
    readonly concept: Concept,
    readonly fields: ReadonlyMap<string, Data>,
  ) {}
}

/** What a field holds. As in Python, integers (bigint) and floats (number) stay apart: they print differently. */
export type Data = null | boolean | bigint | number | string | Moment | Content | Data[] | Map<string, Data>;

/** What a working memory holds under one name. */
export interface Stuff {
  readonly concept: Concept;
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
