import { escapeHtml, floatText } from "../../concepts/text.js";
import { percentFormat } from "../format.js";
import { capitalize, center, replace, strip } from "../methods.js";
import { order } from "../operators.js";
import { checkDepth, joinWithin, represent, textOf } from "../print.js";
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
  refuse,
  Series,
  stringOf,
  Undefined,
  unmarked,
  type Value,
} from "../value.js";
import { type Filter, filter } from "./filter.js";

const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', "#34": '"', "#39": "'" };

const onText = (change: (text: string) => Value): Filter => filter({}, (value) => change(textOf(value)));

export const escaped = (value: Value): Markup =>
  value instanceof Markup ? value : new Markup(escapeHtml(textOf(value)));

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
  return wrap("{", entries, ([key, item]) => `${inner(textOf(key))}: ${inner(item)}`, "}");
}

function wrapLine(line: string, width: number): string[] {
  const lines: string[] = [];
  let current = "";
  for (const word of line.split(/\s+/).filter(Boolean)) {
    if (current !== "" && current.length + 1 + word.length > width) {
      lines.push(current);
      current = word;
    } else current += current === "" ? word : ` ${word}`;
  }
  return [...lines, current];
}

const encode = (value: Value): string =>
  encodeURIComponent(Buffer.from(textOf(value)).toString()).replaceAll("%2F", "/");

export const TEXT_FILTERS: Readonly<Record<string, Filter>> = {
  string: onText((text) => text),
  upper: onText((text) => text.toUpperCase()),
  lower: onText((text) => text.toLowerCase()),
  capitalize: onText(capitalize),
  title: onText((text) => text.replace(/[^-\s({[<]+/g, capitalize)),
  wordcount: onText((text) => BigInt(text.match(/[\p{L}\p{N}_]+/gu)?.length ?? 0)),
  safe: onText((text) => new Markup(text)),
  forceescape: onText(escaped),
  escape: filter({}, escaped),
  e: filter({}, escaped),
  pprint: filter({}, (value) => represent(value)),
  striptags: onText((text) =>
    text
      .replace(/<[^<>]*>/g, "")
      .replace(/\s+/g, " ")
      .trim()
      .replace(/&(amp|lt|gt|quot|#34|#39);/g, (whole, name: string) => ENTITIES[name] ?? whole),
  ),
  trim: filter({ chars: null }, (value, { chars }) => strip(textOf(value), chars, "both")),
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
    return joinWithin(stringOf(value).split("\n").entries(), "\n", ([index, line]) =>
      (index === 0 ? isTrue(first) : line !== "" || isTrue(blank)) ? margin + line : line,
    );
  }),
  wordwrap: filter({ width: 79n, break_long_words: true, wrapstring: null, break_on_hyphens: true }, (value, args) => {
    const lines = stringOf(value).split("\n");
    return joinWithin(
      lines.flatMap((line) => wrapLine(line, integerOf(args.width))),
      stringOf(args.wrapstring ?? "\n"),
      String,
    );
  }),
  urlencode: filter({}, (value) =>
    isDict(value)
      ? joinWithin(value, "&", ([key, item]) => `${encode(key)}=${encode(item)}`)
      : encode(value instanceof Input ? stringOf(value) : value),
  ),
  urlize: (value) =>
    new Markup(escaped(value).text.replace(/https?:\/\/[^\s&]+/g, '<a href="$&" rel="noopener">$&</a>')),
  xmlattr: filter({ autospace: true }, (value) => {
    if (!isDict(value)) return refuse(`xmlattr cannot take ${describe(value)}`, value);
    const set = [...value].filter(([, item]) => item !== null && !(item instanceof Undefined));
    return new Markup(joinWithin(set, "", ([key, item]) => ` ${escaped(key).text}="${escaped(item).text}"`));
  }),
};
