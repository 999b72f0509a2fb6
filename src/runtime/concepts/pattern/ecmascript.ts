import { type Anchor, type CharacterSet, casesOf, holds, type Pattern, type PatternNode } from "./tree.js";

const ANCHORS: Readonly<Record<Anchor, string>> = {
  start: "^",
  end: "$",
  last: "$",
  lineStart: "(?<![^\\n])",
  lineEnd: "(?![^\\n])",
  boundary: "\\b",
  inside: "\\B",
};
const WORD = "\\p{L}\\p{N}_";
/** The widest range whose other case is written out. */
const CASED_RANGE = 256;

function character(code: number, marks: RegExp): string {
  const text = String.fromCodePoint(code);
  if (code <= 0xffff && /[\p{C}\u2028\u2029]/u.test(text)) return `\\u${code.toString(16).padStart(4, "0")}`;
  return marks.test(text) ? `\\${text}` : text;
}

function withOtherCases(ranges: CharacterSet["ranges"]): CharacterSet["ranges"] {
  const codes = ranges.flatMap(([low, high]) =>
    high - low > CASED_RANGE ? [] : Array.from({ length: high - low + 1 }, (_, at) => casesOf(low + at)).flat(),
  );
  const added: [number, number][] = [];
  for (const code of [...new Set(codes)].sort((a, b) => a - b)) {
    if (ranges.some(([low, high]) => code >= low && code <= high)) continue;
    const last = added.at(-1);
    if (last?.[1] === code - 1) last[1] = code;
    else added.push([code, code]);
  }
  return [...ranges, ...added];
}

function writeSet(set: CharacterSet, widensWords: boolean): string {
  const ranges = set.ignoresCase ? withOtherCases(set.ranges) : set.ranges;
  const classes = set.classes.map((name) => (name === "\\w" && widensWords && !set.isAscii ? WORD : name));
  const [[first, last] = [0, 0]] = ranges;
  if (ranges.length + classes.length === 0) return "[\\s\\S]";
  if (!set.negated && ranges.length + classes.length === 1 && first === last && classes[0] !== WORD)
    return classes[0] ?? character(first, /[\\^$.*+?()[\]{}|]/);
  const listed = ranges.map((range) => [...new Set(range)].map((code) => character(code, /[\\^[\]-]/)).join("-"));
  return `[${set.negated ? "^" : ""}${[...listed, ...classes].join("")}]`;
}

function writeCount(least: number, most: number): string {
  if (most === Infinity) return least === 0 ? "*" : least === 1 ? "+" : `{${least},}`;
  return least === most ? `{${least}}` : least === 0 && most === 1 ? "?" : `{${least},${most}}`;
}

function write(node: PatternNode, widensWords: boolean): string {
  const inner = (part: PatternNode): string => write(part, widensWords);
  switch (node.kind) {
    case "set":
      return writeSet(node, widensWords);
    case "anchor":
      return ANCHORS[node.at];
    case "sequence":
      return node.parts.map((part) => (part.kind === "either" ? `(?:${inner(part)})` : inner(part))).join("");
    case "either":
    case "conditional":
      return node.parts.map(inner).join("|");
    case "group":
      return `(${inner(node.body)})`;
    case "atomic":
      return `(?:${inner(node.body)})`;
    case "look":
      return `(?${node.isBehind ? "<" : ""}${node.negated ? "!" : "="}${inner(node.body)})`;
    case "backreference":
      return `(?:\\${node.index})`;
    case "repeat": {
      const body =
        node.body.kind === "set" || node.body.kind === "group" ? inner(node.body) : `(?:${inner(node.body)})`;
      return body + writeCount(node.least, node.most) + (node.isLazy ? "?" : "");
    }
  }
}

function compiles(source: string): boolean {
  try {
    // In Python, a bracket that comes first is a member of its set.
    return !/\[\^?\]/.test(source) && new RegExp(source, "u").unicode;
  } catch {
    return false;
  }
}

/**
 * The pattern for JavaScript's `u` flag and for JSON Schema: as written, where that dialect reads it. Undefined for one
 * with a condition, which that dialect cannot say. `widensWords` makes `\w` take every letter, as it does in Python.
 */
export function ecmascriptOf({ source, tree }: Pattern, widensWords = false): string | undefined {
  if (holds(tree, ({ kind }) => kind === "conditional")) return undefined;
  return compiles(source) && !(widensWords && source.includes("\\w")) ? source : write(tree, widensWords);
}
