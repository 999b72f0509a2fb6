import { Moment } from "../concepts/data.js";
import { fail, TemplateError } from "./fault.js";
import { braceFormat, formatMoment, momentParts, pad } from "./format.js";
import { equal } from "./operators.js";
import { joinWithin } from "./print.js";
import {
  callable,
  checkSize,
  type Dict,
  integerOf,
  isDict,
  isList,
  itemsOf,
  type Named,
  Series,
  stringOf,
  tuple,
  type Value,
} from "./value.js";

type Methods<Self> = Readonly<Record<string, (self: Self, args: readonly Value[], named: Named) => Value>>;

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

export function center(text: string, width: number): string {
  // Python puts the odd space first where the width is odd.
  const leans = width % 2 === 1 && text.length % 2 === 0 && text.length < width;
  return pad(leans ? ` ${text}` : text, width, "^");
}

function split(text: string, [separator = null, limit]: readonly Value[], fromEnd: boolean): Value[] {
  const mark = separator === null ? " " : stringOf(separator) || fail("text cannot be split at an empty string");
  const parts = separator === null ? text.split(/\s+/).filter(Boolean) : text.split(mark);
  const most = integerOf(limit, -1);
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

const TEXT_METHODS: Methods<string> = {
  upper: (text) => text.toUpperCase(),
  lower: (text) => text.toLowerCase(),
  casefold: (text) => text.toLowerCase(),
  capitalize,
  title: (text) => text.replace(/\p{L}+/gu, capitalize),
  swapcase: (text) =>
    text.replace(/\p{L}/gu, (letter) => (/\p{Lu}/u.test(letter) ? letter.toLowerCase() : letter.toUpperCase())),
  strip: (text, [marks]) => strip(text, marks, "both"),
  lstrip: (text, [marks]) => strip(text, marks, "start"),
  rstrip: (text, [marks]) => strip(text, marks, "end"),
  split: (text, args) => split(text, args, false),
  rsplit: (text, args) => split(text, args, true),
  splitlines: (text) => (text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r\n|[\r\n]/)),
  partition: (text, [mark]) => partition(text, stringOf(mark), text.indexOf(stringOf(mark)), false),
  rpartition: (text, [mark]) => partition(text, stringOf(mark), text.lastIndexOf(stringOf(mark)), true),
  startswith: (text, [given]) => affixes(given).some((affix) => text.startsWith(affix)),
  endswith: (text, [given]) => affixes(given).some((affix) => text.endsWith(affix)),
  removeprefix: (text, [affix]) => (text.startsWith(stringOf(affix)) ? text.slice(stringOf(affix).length) : text),
  removesuffix: (text, [affix]) =>
    text.endsWith(stringOf(affix)) ? text.slice(0, text.length - stringOf(affix).length) : text,
  replace: (text, [old, fresh, most]) => replace(text, stringOf(old), stringOf(fresh), integerOf(most, -1)),
  join: (text, [items = null]) => joinWithin(itemsOf(items), text, stringOf),
  format: braceFormat,
  find: (text, [part]) => BigInt(text.indexOf(stringOf(part))),
  rfind: (text, [part]) => BigInt(text.lastIndexOf(stringOf(part))),
  index: (text, [part]) => found(text.indexOf(stringOf(part))),
  count: (text, [part]) => BigInt(text.split(stringOf(part)).length - 1),
  center: (text, [width]) => center(text, integerOf(width)),
  ljust: (text, [width, fill = " "]) => pad(text, integerOf(width), "<", stringOf(fill).charAt(0)),
  rjust: (text, [width, fill = " "]) => pad(text, integerOf(width), ">", stringOf(fill).charAt(0)),
  zfill: (text, [width]) => pad(text, integerOf(width), ">", "0"),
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
  count: (items, [sought = null]) => BigInt(items.filter((item) => equal(item, sought)).length),
  index: (items, [sought = null]) => found(items.findIndex((item) => equal(item, sought))),
  copy: (items) => items,
};

const DICT_METHODS: Methods<Dict> = {
  items: (dict) =>
    new Series(
      "view",
      [...dict].map((entry) => tuple(...entry)),
    ),
  keys: (dict) => new Series("view", [...dict.keys()]),
  values: (dict) => new Series("view", [...dict.values()]),
  get: (dict, [key = null, fallback = null]) => (dict.has(key) ? (dict.get(key) ?? null) : fallback),
  copy: (dict) => dict,
};

const MOMENT_METHODS: Methods<Moment> = {
  strftime: (moment, [pattern]) => formatMoment(moment, stringOf(pattern)),
  isoformat: ({ iso }) => iso,
  date: (moment) => new Moment("date", formatMoment(moment, "%F")),
  time: (moment) => new Moment("time", formatMoment(moment, "%H:%M:%S")),
  weekday: (moment) => (BigInt(formatMoment(moment, "%w")) + 6n) % 7n,
};

const DATE_PARTS = new Map(Object.entries({ year: "Y", month: "m", day: "d" }));
const TIME_PARTS = new Map(Object.entries({ hour: "H", minute: "M", second: "S" }));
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
  const method = Object.hasOwn(methods, name) ? methods[name] : undefined;
  return method && callable((args, named) => method(self, args, named));
}

/** What Python's plain values have as attributes. Only these tables are looked in, never a JavaScript object. */
export function builtInAttribute(value: Value, name: string): Value | undefined {
  if (typeof value === "string") return bind(TEXT_METHODS, value, name);
  if (isList(value)) return bind(LIST_METHODS, value, name, LIST_CHANGES);
  if (isDict(value)) return bind(DICT_METHODS, value, name, DICT_CHANGES);
  if (!(value instanceof Moment)) return undefined;
  const letter = (value.kind !== "time" && DATE_PARTS.get(name)) || (value.kind !== "date" && TIME_PARTS.get(name));
  return letter ? BigInt(momentParts(value).get(letter) ?? 0) : bind(MOMENT_METHODS, value, name);
}
