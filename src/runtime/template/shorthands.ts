import type { Span } from "../text/source.js";
import { applySplices, offsetBefore, type Splice } from "../text/splice.js";
import type { TemplateFault } from "./types.js";

export interface Expansion {
  readonly text: string;
  readonly faults: readonly TemplateFault[];
  /** Where an offset in `text` was in the author's template. */
  sourceOffset(offset: number): number;
}

const SIGIL = /\$\$|@@|(?<![\p{L}\p{N}_])(\$|@\??)([A-Za-z_][A-Za-z0-9_]*(?:\.[A-Za-z_][A-Za-z0-9_]*)*)/gu;
/**
 * @quirk shorthand-before-a-quote: Before a space and a bracket or a quote, as in `$el ("a")`, the reference leaves
 * `$name` as text, and of `$name.field` expands only the name.
 */
const CODE_AHEAD = /[ \t]+[({"']/y;
const LINE_END = /[ \t]*\r?(?:\n|$)/y;

function matchesAt(pattern: RegExp, text: string, at: number): boolean {
  pattern.lastIndex = at;
  return pattern.test(text);
}

function startsLine(text: string, at: number): boolean {
  let before = at - 1;
  while (text[before] === " " || text[before] === "\t") before--;
  return before < 0 || text[before] === "\n";
}

/** The part of `$a.b.c` that is expanded, which is empty where none is. */
function expandedPath(source: string, path: string, end: number): string {
  return matchesAt(CODE_AHEAD, source, end) ? path.slice(0, Math.max(0, path.lastIndexOf("."))) : path;
}

/** Rewrites `$x`, `@x` and `@?x` as Jinja, in one pass, so that an escaped `$$x` is never expanded. */
export function expandShorthands(source: string, inputs: ReadonlySet<string>): Expansion {
  const splices: Splice[] = [];
  const faults: TemplateFault[] = [];
  for (const { 1: sigil, 2: path, index: start } of source.matchAll(SIGIL)) {
    if (sigil === undefined || path === undefined) {
      splices.push({ start, end: start + 1, text: "" });
      continue;
    }
    const end = start + sigil.length + path.length;
    // The name stays where it is, so that faults and fixes point into the author's text.
    const wrap = (before: string, after: string, at = end): void => {
      splices.push({ start, end: start + sigil.length, text: before }, { start: at, end: at, text: after });
    };
    const tagged = `|tag("${path}") }}`;
    if (sigil === "$") {
      const expanded = expandedPath(source, path, end);
      if (expanded) wrap("{{ ", "|format() }}", start + 1 + expanded.length);
    } else if (startsLine(source, start) && matchesAt(LINE_END, source, end)) {
      if (sigil === "@") wrap("{{ ", tagged);
      else wrap("{% if ", ` %}{{ ${path}${tagged}{% endif %}`);
    } else if (inputs.has(path.split(".", 1).join(""))) {
      const reason = `'${sigil}${path}' shares its line with other text`;
      faults.push({ kind: "inline_at", reason, span: { start, end }, name: path });
      // Read as meant, so that the input is not reported as unused too.
      wrap(sigil === "@" ? "{{ " : "{% if ", sigil === "@" ? " }}" : " %}{% endif %}");
    }
  }
  return { text: applySplices(source, splices), faults, sourceOffset: offsetBefore(splices) };
}

/** Each `$x` or `@x` that names an input and is not expanded, in a template that has no fault. */
export function unexpandedIn(source: string, inputs: Pick<ReadonlySet<string>, "has">): (Span & { path: string })[] {
  return [...source.matchAll(SIGIL)].flatMap(({ 0: whole, 1: sigil, 2: path, index: start }) => {
    if (path === undefined || !inputs.has(path.split(".", 1).join(""))) return [];
    const end = start + whole.length;
    const isText =
      sigil === "$"
        ? matchesAt(CODE_AHEAD, source, end)
        : !(startsLine(source, start) && matchesAt(LINE_END, source, end));
    return isText ? [{ start, end, path }] : [];
  });
}
