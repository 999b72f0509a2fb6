import { Moment } from "../concepts/data.js";
import { pythonIso } from "../concepts/moments.js";
import { fail, TemplateError } from "./fault.js";
import { braceFormat, formatMoment, momentParts, pad } from "./format.js";
import { equal } from "./operators.js";
import { joinWithin } from "./print.js";
import { argumentsFor, NO_ARGUMENTS, ONE_ARGUMENT, type Signature } from "./signatures.js";
import {
  asKey,
  callable,
  checkSize,
  type Dict,
  DictView,
  integerOf,
  isDict,
  isList,
  isTrue,
  isTuple,
  itemsOf,
  type Named,
  Series,
  stringOf,
  tuple,
  type Value,
} from "./value.js";

type Method<Self> = (self: Self, args: readonly Value[], named: Named) => Value;

/** A method that stands alone takes no argument. */
type Methods<Self> = Readonly<Record<string, Method<Self> | readonly [Signature | "any", Method<Self>]>>;

const MARKS: Signature = { least: 0, most: 1 };
const SPLIT: Signature = { least: 0, most: 2, keywords: ["sep", "maxsplit"] };
const WITH_FILL: Signature = { least: 1, most: 2 };
const WITH_BOUNDS: Signature = { least: 1, most: 3 };

export const capitalize = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1).toLowerCase();

export function strip(text: string, marks: Value | undefined, ends: "start" | "end" | "both"): string {
  if (marks === undefined || marks === null) {
    return ends === "both" ? text.trim() : ends === "start" ? text.trimStart() : text.trimEnd();
  }
  const stripped = new Set(stringOf(marks).split(""));
  let [start, end] = [0, text.length];
  while (ends !== "end" && start < end && stripped.has(text.charAt(start))) start++;
  while (ends !== "start" && end > start && stripped.has(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}

export function replace(text: string, old: string, fresh: string, most: number): string {
  const parts = old === "" ? ["", ...text, ""] : text.split(old);
  const cut = most < 0 ? parts.length : most + 1;
  checkSize(text.length + Math.min(cut, parts.length - 1) * (fresh.length - old.length));
  return [parts.slice(0, cut).join(fresh), ...parts.slice(cut)].join(old);
}

export function center(text: string, width: number, fill = " "): string {
  // Python puts the odd space first where the width is odd.
  const leans = width % 2 === 1 && text.length % 2 === 0 && text.length < width;
  return pad(leans ? fill + text : text, width, "^", fill);
}

const fillOf = (given: Value): string =>
  [...stringOf(given)].length === 1 ? stringOf(given) : fail("the fill must be one character");

const separatorOf = (given: Value | undefined): string =>
  stringOf(given) || fail("text cannot be split at an empty string");

export function splitLines(text: string, keepsEnds = false): string[] {
  const lines = text.match(/[^\r\n]*(?:\r\n|[\r\n])|[^\r\n]+/g) ?? [];
  return lines.map((line) => (keepsEnds ? line : line.replace(/\r?\n$|\r$/, "")));
}

/** What is left after `most` words keeps its own spaces. */
function splitAtSpaces(text: string, most: number, fromEnd: boolean): string[] {
  const words = [...text.matchAll(/\S+/g)];
  const texts = words.map(([word]) => word);
  const rest = most < 0 ? undefined : words.at(fromEnd ? -1 - most : most);
  if (!rest) return texts;
  return fromEnd
    ? [text.slice(0, rest.index + rest[0].length), ...texts.slice(texts.length - most)]
    : [...texts.slice(0, most), text.slice(rest.index)];
}

function split(text: string, [separator = null, limit]: readonly Value[], fromEnd: boolean): Value[] {
  const most = integerOf(limit, -1);
  if (separator === null) return splitAtSpaces(text, most, fromEnd);
  const mark = separatorOf(separator);
  const parts = text.split(mark);
  if (most < 0 || most >= parts.length) return parts;
  const cut = parts.length - most;
  return fromEnd
    ? [parts.slice(0, cut).join(mark), ...parts.slice(cut)]
    : [...parts.slice(0, most), parts.slice(most).join(mark)];
}

function partition(text: string, mark: string, at: number, fromEnd: boolean): Value {
  if (at < 0) return fromEnd ? tuple("", "", text) : tuple(text, "", "");
  return tuple(text.slice(0, at), mark, text.slice(at + mark.length));
}

const affixes = (given: Value | undefined): string[] => (given instanceof Series ? given.items : [given]).map(stringOf);
const found = (index: number): bigint => (index < 0 ? fail("index() did not find its value") : BigInt(index));

const titled = (text: string): string => text.replace(/\p{L}+/gu, capitalize);

/** Python counts characters, where JavaScript counts UTF-16 units. */
const between = (text: string, [start, end]: readonly Value[]): string =>
  [...text].slice(integerOf(start, 0), integerOf(end, text.length)).join("");

function search(text: string, [part, ...bounds]: readonly Value[], way: "indexOf" | "lastIndexOf"): number {
  const within = between(text, bounds);
  const at = within[way](stringOf(part));
  return at < 0 ? at : [...text].slice(0, integerOf(bounds[0], 0)).length + [...within.slice(0, at)].length;
}

const TEXT_METHODS: Methods<string> = {
  upper: (text) => text.toUpperCase(),
  lower: (text) => text.toLowerCase(),
  casefold: (text) => text.toUpperCase().toLowerCase(),
  capitalize,
  title: titled,
  swapcase: (text) =>
    text.replace(/\p{L}/gu, (letter) => (/\p{Lu}/u.test(letter) ? letter.toLowerCase() : letter.toUpperCase())),
  strip: [MARKS, (text, [marks]) => strip(text, marks, "both")],
  lstrip: [MARKS, (text, [marks]) => strip(text, marks, "start")],
  rstrip: [MARKS, (text, [marks]) => strip(text, marks, "end")],
  split: [SPLIT, (text, args) => split(text, args, false)],
  rsplit: [SPLIT, (text, args) => split(text, args, true)],
  splitlines: [
    { least: 0, most: 1, keywords: ["keepends"] },
    (text, [keepsEnds = false]) => splitLines(text, isTrue(keepsEnds)),
  ],
  partition: [ONE_ARGUMENT, (text, [mark]) => partition(text, separatorOf(mark), text.indexOf(stringOf(mark)), false)],
  rpartition: [
    ONE_ARGUMENT,
    (text, [mark]) => partition(text, separatorOf(mark), text.lastIndexOf(stringOf(mark)), true),
  ],
  startswith: [
    WITH_BOUNDS,
    (text, [given, ...bounds]) => affixes(given).some((affix) => between(text, bounds).startsWith(affix)),
  ],
  endswith: [
    WITH_BOUNDS,
    (text, [given, ...bounds]) => affixes(given).some((affix) => between(text, bounds).endsWith(affix)),
  ],
  removeprefix: [
    ONE_ARGUMENT,
    (text, [affix]) => (text.startsWith(stringOf(affix)) ? text.slice(stringOf(affix).length) : text),
  ],
  removesuffix: [
    ONE_ARGUMENT,
    (text, [affix]) => (text.endsWith(stringOf(affix)) ? text.slice(0, text.length - stringOf(affix).length) : text),
  ],
  replace: [
    { least: 2, most: 3 },
    (text, [old, fresh, most]) => replace(text, stringOf(old), stringOf(fresh), integerOf(most, -1)),
  ],
  join: [ONE_ARGUMENT, (text, [items = null]) => joinWithin(itemsOf(items), text, stringOf)],
  format: ["any", braceFormat],
  find: [WITH_BOUNDS, (text, args) => BigInt(search(text, args, "indexOf"))],
  rfind: [WITH_BOUNDS, (text, args) => BigInt(search(text, args, "lastIndexOf"))],
  index: [WITH_BOUNDS, (text, args) => found(search(text, args, "indexOf"))],
  rindex: [WITH_BOUNDS, (text, args) => found(search(text, args, "lastIndexOf"))],
  count: [
    WITH_BOUNDS,
    (text, [part, ...bounds]) => {
      const within = between(text, bounds);
      return BigInt(part === "" ? [...within].length + 1 : within.split(stringOf(part)).length - 1);
    },
  ],
  center: [WITH_FILL, (text, [width, fill = " "]) => center(text, integerOf(width), fillOf(fill))],
  ljust: [WITH_FILL, (text, [width, fill = " "]) => pad(text, integerOf(width), "<", fillOf(fill))],
  rjust: [WITH_FILL, (text, [width, fill = " "]) => pad(text, integerOf(width), ">", fillOf(fill))],
  zfill: [
    ONE_ARGUMENT,
    (text, [width]) => {
      const sign = /^[+-]?/.exec(text)?.[0] ?? "";
      return sign + pad(text.slice(sign.length), integerOf(width) - sign.length, ">", "0");
    },
  ],
  isascii: (text) => /^\p{ASCII}*$/u.test(text),
  istitle: (text) => /\p{Lu}/u.test(text) && text === titled(text),
  isdigit: (text) => /^\p{Nd}+$/u.test(text),
  isdecimal: (text) => /^\p{Nd}+$/u.test(text),
  isnumeric: (text) => /^\p{N}+$/u.test(text),
  isalpha: (text) => /^\p{L}+$/u.test(text),
  isalnum: (text) => /^[\p{L}\p{N}]+$/u.test(text),
  isspace: (text) => /^\s+$/.test(text),
  islower: (text) => /\p{Ll}/u.test(text) && !/\p{Lu}/u.test(text),
  isupper: (text) => /\p{Lu}/u.test(text) && !/\p{Ll}/u.test(text),
};

const LIST_METHODS: Methods<readonly Value[]> = {
  count: [ONE_ARGUMENT, (items, [sought = null]) => BigInt(items.filter((item) => equal(item, sought)).length)],
  index: [WITH_BOUNDS, (items, [sought = null]) => found(items.findIndex((item) => equal(item, sought)))],
  copy: (items) => items,
};

const DICT_METHODS: Methods<Dict> = {
  items: (dict) =>
    new DictView(
      "items",
      [...dict].map((entry) => tuple(...entry)),
    ),
  keys: (dict) => new DictView("keys", [...dict.keys()]),
  values: (dict) => new DictView("values", [...dict.values()]),
  get: [
    { least: 1, most: 2 },
    (dict, [key = null, fallback = null]) => (dict.has(asKey(key)) ? (dict.get(key) ?? null) : fallback),
  ],
  copy: (dict) => dict,
};

const FLOAT_METHODS: Methods<number> = { is_integer: Number.isInteger };

const TIME_METHODS: Methods<Moment> = {
  strftime: [{ ...ONE_ARGUMENT, keywords: ["format"] }, (moment, [pattern]) => formatMoment(moment, stringOf(pattern))],
  isoformat: pythonIso,
};

const DATE_METHODS: Methods<Moment> = {
  ...TIME_METHODS,
  weekday: (moment) => BigInt(formatMoment(moment, "%u")) - 1n,
  isoweekday: (moment) => BigInt(formatMoment(moment, "%u")),
};

const MOMENT_METHODS: Readonly<Record<Moment["kind"], Methods<Moment>>> = {
  time: { ...TIME_METHODS, isoformat: [{ least: 0, most: 1, keywords: ["timespec"] }, pythonIso] },
  date: DATE_METHODS,
  datetime: {
    ...DATE_METHODS,
    isoformat: [
      { least: 0, most: 2, keywords: ["sep", "timespec"] },
      (moment, [mark]) => pythonIso(moment).replace("T", () => stringOf(mark ?? "T")),
    ],
    date: (moment) => new Moment("date", formatMoment(moment, "%F")),
    time: (moment) => new Moment("time", formatMoment(moment, "%T")),
  },
};

const DATE_PARTS = new Map(Object.entries({ year: "Y", month: "m", day: "d" }));
const TIME_PARTS = new Map(Object.entries({ hour: "H", minute: "M", second: "S", microsecond: "f" }));
const LIST_CHANGES = ["append", "extend", "insert", "pop", "remove", "clear", "sort", "reverse"];
const DICT_CHANGES = ["update", "pop", "popitem", "setdefault", "clear"];

export function refusedMethod(name: string): Value {
  return callable(() => {
    throw new TemplateError("refused", `the sandbox does not let a template call ${name}()`);
  });
}

function bind<Self>(
  methods: Methods<Self>,
  self: Self,
  name: string,
  refused: readonly string[] = [],
): Value | undefined {
  if (refused.includes(name)) return refusedMethod(name);
  const entry = Object.hasOwn(methods, name) ? methods[name] : undefined;
  if (!entry) return undefined;
  const [signature, method] = typeof entry === "function" ? [NO_ARGUMENTS, entry] : entry;
  return callable((args, named) =>
    method(self, signature === "any" ? args : argumentsFor(`${name}()`, signature, args, named), named),
  );
}

/** What Python's plain values have as attributes. Only these tables are looked in, never a JavaScript object. */
export function builtInAttribute(value: Value, name: string): Value | undefined {
  if (typeof value === "string") return bind(TEXT_METHODS, value, name);
  if (typeof value === "number") return bind(FLOAT_METHODS, value, name);
  if (isList(value)) return bind(LIST_METHODS, value, name, LIST_CHANGES);
  if (isTuple(value) && name !== "copy") return bind(LIST_METHODS, value.items, name);
  if (isDict(value)) return bind(DICT_METHODS, value, name, DICT_CHANGES);
  if (!(value instanceof Moment)) return undefined;
  const letter = (value.kind !== "time" && DATE_PARTS.get(name)) || (value.kind !== "date" && TIME_PARTS.get(name));
  return letter ? BigInt(momentParts(value).get(letter) ?? 0) : bind(MOMENT_METHODS[value.kind], value, name);
}
