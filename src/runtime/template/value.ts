import { Content, type Contents, Moment, type Stuff } from "../concepts/data.js";
import { LIMITS } from "../limits.js";
import type { Span } from "../text/source.js";
import { fail, TemplateError } from "./fault.js";

/** What a missing name or field gives: it prints as nothing, and fails when it is used further. */
export class Undefined {
  constructor(
    readonly reason: string,
    readonly names: { name?: string; known?: readonly string[] } = {},
    public span?: Span,
  ) {}

  fail(): never {
    throw new TemplateError("render", this.reason, this.span, this.names);
  }
}

/** An input as a template sees it: its fields, and its text when printed, but neither a string nor a dict. */
export class Input {
  constructor(
    readonly name: string,
    readonly stuff: Stuff,
  ) {}
}

/**
 * Python's other iterables. What `unique` or `batch` gives is a `stream`: it has no length until `list` is applied.
 * What `map` or `select` gives is `lazy`: a stream that only some filters can take.
 */
export class Series {
  constructor(
    readonly kind: "tuple" | "view" | "stream" | "lazy",
    readonly items: readonly Value[],
    /** Names for its items, as a group's `grouper` and `list`. */
    readonly names: readonly string[] = [],
  ) {}
}

export class DictView extends Series {
  constructor(
    readonly part: "keys" | "values" | "items",
    items: readonly Value[],
  ) {
    super("view", items);
  }
}

/** Text that autoescaping leaves alone. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Named = ReadonlyMap<string, Value>;
export type Call = (positional: readonly Value[], named: Named) => Value;

/** A function, a macro, a namespace or a loop: it has attributes, and may be called. */
export class Instance {
  constructor(
    readonly kind: string,
    readonly attributes: Map<string, Value>,
    readonly call?: Call,
    readonly text = `<${kind}>`,
  ) {}
}

export type Scalar = null | boolean | bigint | number | string;
export type Dict = ReadonlyMap<Value, Value>;
export type Value =
  Scalar | Moment | Content | Undefined | Input | Series | Markup | Instance | readonly Value[] | Dict;

export const METADATA_NAMES: readonly string[] = ["_stuff_name", "_content_class", "_concept_code", "_stuff_code"];

export const isList = (value: Value | undefined): value is readonly Value[] => Array.isArray(value);
export const isDict = (value: Value | undefined): value is Dict => value instanceof Map;
export const callable = (call: Call): Instance => new Instance("function", new Map(), call);
export const tuple = (...items: Value[]): Series => new Series("tuple", items);
export const isTuple = (value: Value): value is Series & { kind: "tuple" } =>
  value instanceof Series && value.kind === "tuple";
export const isStream = (value: Value): boolean =>
  value instanceof Series && (value.kind === "stream" || value.kind === "lazy");
export const unmarked = (value: Value): Value => (value instanceof Markup ? value.text : value);

/** What an input or a field holds, if that is a value of a concept or an input's list of them. */
export const contentIn = (value: Value): Contents | undefined =>
  value instanceof Input ? value.stuff.content : value instanceof Content ? value : undefined;

export function markdownIn(value: Value): Content | undefined {
  const content = contentIn(value);
  return content instanceof Content && content.concept.native === "Markdown" ? content : undefined;
}

/** The kind of a value, in an author's words. */
export function describe(value: Value): string {
  if (value === null) return "None";
  if (typeof value === "string" || value instanceof Markup) return "text";
  if (typeof value !== "object") return typeof value === "boolean" ? "a boolean" : "a number";
  if (value instanceof Input) {
    const { concept, content } = value.stuff;
    return Array.isArray(content) ? `the list '${value.name}'` : `the ${concept.code} '${value.name}'`;
  }
  if (value instanceof Content) return `a value of ${value.concept.code}`;
  if (value instanceof Series) return isStream(value) ? "a filter's result without |list" : "a tuple";
  if (value instanceof Moment || value instanceof Instance) return `a ${value.kind}`;
  return value instanceof Undefined ? "a missing value" : isList(value) ? "a list" : "a dict";
}

/** Fails as the missing value does, if one is among them. */
export function refuse(reason: string, ...values: Value[]): never {
  for (const value of values) if (value instanceof Undefined) value.fail();
  const whole = values.find((value) => value instanceof Input || value instanceof Content);
  const content = whole instanceof Input ? whole.stuff.content : whole;
  const [field] = content instanceof Content ? content.fields.keys() : [];
  return fail(field === undefined ? reason : `${reason}; read one of its fields, such as .${field}`);
}

/** What a dict or a set may be asked for. Python has no hash for a value that can change. */
export function asKey(given: Value): Value {
  const value = unmarked(given);
  if (isTuple(value)) for (const item of value.items) asKey(item);
  const canChange = isList(value) || isDict(value) || value instanceof Content;
  return canChange ? refuse(`${describe(value)} cannot be a key, or be told apart by 'unique'`, value) : value;
}

export function checkSize(size: number): void {
  if (size > LIMITS.renderedCharacters) throw new TemplateError("limit", "it makes more than the limit of 1 MiB");
}

function itemsIfAny(given: Value): readonly Value[] | undefined {
  const value = unmarked(given);
  if (isList(value)) return value;
  if (typeof value === "string") return [...value];
  if (value instanceof Series) return value.items;
  if (value instanceof Undefined) return [];
  if (value instanceof Input) return Array.isArray(value.stuff.content) ? value.stuff.content : undefined;
  if (value instanceof Content) return [...value.fields].map((entry) => tuple(...entry));
  return isDict(value) ? [...value.keys()] : undefined;
}

export const isIterable = (value: Value): boolean => itemsIfAny(value) !== undefined;

export function itemsOf(value: Value): readonly Value[] {
  return itemsIfAny(value) ?? refuse(`${describe(value)} is not a list`, value);
}

/** A dict's entries, or a list of pairs as such. */
export function pairsOf(value: Value): (readonly [Value, Value])[] {
  if (isDict(value)) return [...value];
  return itemsOf(value).map((pair) => {
    const [key, item, ...more] = itemsOf(pair);
    return key === undefined || item === undefined || more.length > 0 ? fail("an item is no pair") : [key, item];
  });
}

export function hasLength(value: Value): boolean {
  return !(value instanceof Content) && !isStream(value) && isIterable(value);
}

export function lengthOf(value: Value): number {
  return hasLength(value) ? itemsOf(value).length : refuse(`${describe(value)} has no length`, value);
}

export function isTrue(given: Value): boolean {
  const value = unmarked(given);
  if (typeof value !== "object" || value === null) return Boolean(value) || Number.isNaN(value);
  return hasLength(value) ? itemsOf(value).length > 0 : true;
}

/** A boolean counts as an integer, as in Python. */
export function numberOf(value: Value): bigint | number | undefined {
  if (typeof value === "boolean") return BigInt(value);
  return typeof value === "bigint" || typeof value === "number" ? value : undefined;
}

export function integerOf(value: Value | undefined, fallback?: number): number {
  if ((value === undefined || value === null) && fallback !== undefined) return fallback;
  const number = numberOf(value ?? null);
  return typeof number === "bigint"
    ? Number(number)
    : refuse(`${describe(value ?? null)} is no whole number`, value ?? null);
}

export function floatOf(value: Value): number {
  return Number(numberOf(value) ?? refuse(`${describe(value)} is not a number`, value));
}

export function stringOf(given: Value | undefined): string {
  const value = unmarked(given ?? null);
  return typeof value === "string" ? value : refuse(`${describe(value)} is not text`, value);
}
