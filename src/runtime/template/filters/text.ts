import { floatText } from "../../concepts/text.js";
import { percentFormat } from "../format.js";
import { capitalize, center, replace, splitLines, strip } from "../methods.js";
import { order } from "../operators.js";
import { checkDepth, escaped, joinWithin, represent, textOf } from "../print.js";
import {
  checkSize,
  describe,
  Input,
  integerOf,
  isDict,
  isList,
  isTrue,
  itemsOf,
  lengthOf,
  Markup,
  pairsOf,
  refuse,
  Series,
  stringOf,
  Undefined,
  unmarked,
  type Value,
} from "../value.js";
import { type Filter, filter } from "./filter.js";
import { wrapLine } from "./wrap.js";

const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", nbsp: "\u00a0" };

const onText = (change: (text: string) => Value): Filter => filter({}, (value) => change(textOf(value)));

/** What is safe from escaping stays so. */
export const markedAs = (value: Value, text: string): Value => (value instanceof Markup ? new Markup(text) : text);
const keepingMark = (change: (text: string) => string): Filter =>
  filter({}, (value) => markedAs(value, change(textOf(value))));

function spaces(width: Value): string {
  if (typeof width === "string") return width;
  checkSize(integerOf(width));
  return " ".repeat(Math.max(0, integerOf(width)));
}

function json(given: Value, indent: string | undefined, depth: number): string {
  checkDepth(depth);
  const value = unmarked(given);
  if (typeof value === "string") {
    return JSON.stringify(value).replace(
      /[<>&'\u007f-\uffff]/g,
      (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
  }
  if (value === null || typeof value !== "object") return typeof value === "number" ? floatText(value) : String(value);
  const inner = (item: Value): string => json(item, indent, depth + 1);
  const wrap = <Item>(open: string, items: readonly Item[], write: (item: Item) => string, close: string): string => {
    if (indent === undefined || items.length === 0) return open + joinWithin(items, ", ", write) + close;
    checkSize(indent.length * (depth + 1));
    const lineStart = `\n${indent.repeat(depth + 1)}`;
    return `${open}${lineStart}${joinWithin(items, `,${lineStart}`, write)}\n${indent.repeat(depth)}${close}`;
  };
  if (isList(value) || (value instanceof Series && value.kind === "tuple"))
    return wrap("[", itemsOf(value), inner, "]");
  if (!isDict(value)) return refuse(`tojson cannot take ${describe(value)}`, value);
  const entries = [...value].sort(([a], [b]) => order(a, b));
  return wrap(
    "{",
    entries,
    ([key, item]) => `${inner(typeof unmarked(key) === "string" ? key : inner(key))}: ${inner(item)}`,
    "}",
  );
}

const percentEncoded = (mark: string): string => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
const encode = (value: Value): string =>
  encodeURIComponent(Buffer.from(textOf(value)).toString()).replace(/[!'()*]/g, percentEncoded);

function urlencode(value: Value): string {
  if (!isDict(value) && !isList(value) && !(value instanceof Series))
    return encode(value instanceof Input ? stringOf(value) : value).replaceAll("%2F", "/");
  return joinWithin(pairsOf(value), "&", (pair) => pair.map(encode).join("=").replaceAll("%20", "+"));
}

function unescaped(entity: string, name: string): string {
  const code = Number(name.replace("#", "0"));
  return code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : (ENTITIES[name] ?? entity);
}

function withoutComments(text: string): string {
  const [first = "", ...opened] = text.split("<!--");
  return (
    first + opened.map((part) => (part.includes("-->") ? part.slice(part.indexOf("-->") + 3) : `<!--${part}`)).join("")
  );
}

export const TEXT_FILTERS: Readonly<Record<string, Filter>> = {
  string: keepingMark((text) => text),
  upper: keepingMark((text) => text.toUpperCase()),
  lower: keepingMark((text) => text.toLowerCase()),
  capitalize: keepingMark(capitalize),
  title: onText((text) => text.replace(/[^-\s({[<]+/g, capitalize)),
  wordcount: onText((text) => BigInt(text.match(/[\p{L}\p{N}_]+/gu)?.length ?? 0)),
  safe: onText((text) => new Markup(text)),
  forceescape: onText(escaped),
  escape: filter({}, escaped),
  e: filter({}, escaped),
  pprint: filter({}, (value) => represent(value)),
  striptags: onText((text) =>
    withoutComments(text)
      .replace(/<[^<>]*>/g, "")
      .replace(/\s+/g, " ")
      .trim()
      .replace(/&(amp|lt|gt|quot|apos|nbsp|#\d+|#x[\da-fA-F]+);/g, unescaped),
  ),
  trim: filter({ chars: null }, (value, { chars }) => markedAs(value, strip(textOf(value), chars, "both"))),
  center: filter({ width: 80n }, (value, { width }) => center(textOf(value), integerOf(width))),
  replace: filter({ old: undefined, new: undefined, count: null }, (value, args) =>
    replace(textOf(value), textOf(args.old), textOf(args.new), integerOf(args.count, -1)),
  ),
  format: (value, positional, named) =>
    percentFormat(textOf(value), named.size > 0 ? named : new Series("tuple", positional)),
  tojson: filter(
    { indent: null },
    (value, { indent }) => new Markup(json(value, indent === null ? undefined : spaces(indent), 0)),
  ),
  truncate: filter({ length: 255n, killwords: false, end: "...", leeway: 5n }, (value, args) => {
    const [length, end] = [integerOf(args.length), stringOf(args.end)];
    if (length < end.length) refuse(`truncate needs a length of at least ${end.length}`);
    if (lengthOf(value) <= length + integerOf(args.leeway, 5)) return value;
    const kept = [...stringOf(value)].slice(0, length - end.length).join("");
    return (isTrue(args.killwords) || !kept.includes(" ") ? kept : kept.slice(0, kept.lastIndexOf(" "))) + end;
  }),
  indent: filter({ width: 4n, first: false, blank: false }, (value, { width, first, blank }) => {
    const margin = spaces(width);
    return joinWithin(
      stringOf(value)
        .split(/\r\n|[\r\n]/)
        .entries(),
      "\n",
      ([index, line]) => ((index === 0 ? isTrue(first) : line !== "" || isTrue(blank)) ? margin + line : line),
    );
  }),
  wordwrap: filter({ width: 79n, break_long_words: true, wrapstring: null, break_on_hyphens: true }, (value, args) => {
    const [width, separator] = [integerOf(args.width), stringOf(args.wrapstring ?? "\n")];
    if (width < 1) refuse("wordwrap needs a width above zero");
    const wrapping = {
      width,
      breaksLongWords: isTrue(args.break_long_words),
      breaksOnHyphens: isTrue(args.break_on_hyphens),
    };
    return joinWithin(splitLines(stringOf(value)), separator, (line) =>
      joinWithin(wrapLine(line, wrapping), separator, String),
    );
  }),
  urlencode: filter({}, urlencode),
  urlize: filter(
    { trim_url_limit: null, nofollow: false, target: null, rel: null, extra_schemes: null },
    (value) =>
      new Markup(escaped(value).text.replace(/https?:\/\/[^\s&]*[^\s&.,)]/g, '<a href="$&" rel="noopener">$&</a>')),
  ),
  xmlattr: filter({ autospace: true }, (value, { autospace }) => {
    if (!isDict(value)) return refuse(`xmlattr cannot take ${describe(value)}`, value);
    const set = [...value].filter(([, item]) => item !== null && !(item instanceof Undefined));
    for (const [key] of set) if (/[\s/>=]/.test(textOf(key))) refuse(`${represent(key)} cannot name an attribute`);
    const text = joinWithin(set, " ", ([key, item]) => `${escaped(key).text}="${escaped(item).text}"`);
    return new Markup(text !== "" && isTrue(autospace) ? ` ${text}` : text);
  }),
};
