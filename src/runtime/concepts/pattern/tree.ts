/** One character out of a set. A literal is a set of one. */
export interface CharacterSet {
  readonly kind: "set";
  readonly negated: boolean;
  /** Code points, both ends included. */
  readonly ranges: readonly (readonly [number, number])[];
  /** Such as `\d`, `\W` or `\p{Lu}`. */
  readonly classes: readonly string[];
  readonly ignoresCase: boolean;
  readonly isAscii: boolean;
}

export interface Repeat {
  readonly kind: "repeat";
  readonly body: PatternNode;
  readonly least: number;
  readonly most: number;
  readonly isLazy: boolean;
}

/** `last` is Python's `$`: the end, or just before a final line break. */
export type Anchor = "start" | "end" | "last" | "lineStart" | "lineEnd" | "boundary" | "inside";

export type PatternNode =
  | CharacterSet
  | Repeat
  | { readonly kind: "sequence" | "either"; readonly parts: readonly PatternNode[] }
  | { readonly kind: "group"; readonly index: number; readonly body: PatternNode }
  | { readonly kind: "atomic"; readonly body: PatternNode }
  | { readonly kind: "look"; readonly body: PatternNode; readonly isBehind: boolean; readonly negated: boolean }
  | { readonly kind: "anchor"; readonly at: Anchor; readonly isAscii: boolean }
  | { readonly kind: "backreference"; readonly index: number; readonly ignoresCase: boolean }
  | { readonly kind: "conditional"; readonly index: number; readonly parts: readonly PatternNode[] };

/** A regular expression in Python's dialect. */
export interface Pattern {
  readonly source: string;
  readonly tree: PatternNode;
}

export const childrenOf = (node: PatternNode): readonly PatternNode[] =>
  "parts" in node ? node.parts : "body" in node ? [node.body] : [];

export const holds = (node: PatternNode, isSought: (node: PatternNode) => boolean): boolean =>
  isSought(node) || childrenOf(node).some((child) => holds(child, isSought));

const UNICODE_CLASSES: Readonly<Record<string, RegExp>> = { d: /\p{Nd}/u, w: /[\p{L}\p{N}_]/u, s: /\p{White_Space}/u };
const ASCII_CLASSES: Readonly<Record<string, RegExp>> = { d: /\d/, w: /\w/, s: /[ \t-\r]/ };
const properties = new Map<string, RegExp>();

/** Throws a `SyntaxError` for a property that Unicode does not have. */
export function isInClass(name: string, code: number, isAscii: boolean): boolean {
  const letter = name.charAt(1);
  const character = String.fromCodePoint(code);
  const known = (isAscii ? ASCII_CLASSES : UNICODE_CLASSES)[letter.toLowerCase()];
  if (known) return known.test(character) === (letter === letter.toLowerCase());
  const property = properties.get(name) ?? new RegExp(name, "u");
  properties.set(name, property);
  return property.test(character);
}

export function casesOf(code: number): number[] {
  const character = String.fromCodePoint(code);
  const others = [character.toLowerCase(), character.toUpperCase()].filter((one) => one.length === character.length);
  return [code, ...others.map((one) => one.codePointAt(0) ?? code)];
}

export function isInSet(set: CharacterSet, code: number): boolean {
  const isListed = (one: number): boolean => set.ranges.some(([low, high]) => one >= low && one <= high);
  const isInside =
    (set.ignoresCase && !(set.isAscii && code > 127) ? casesOf(code).some(isListed) : isListed(code)) ||
    set.classes.some((name) => isInClass(name, code, set.isAscii));
  return isInside !== set.negated;
}
