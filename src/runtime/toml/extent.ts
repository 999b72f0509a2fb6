import type { Span } from "../text/source.js";
import type { Splice } from "../text/splice.js";
import { commentFrom, type Holder, type Member, type Outline, type OutlineNode } from "./outline.js";

/** A `[header]` with its keys, a `key = value`, or an item of an array. */
export type Part = Holder | Member;

export const isSection = (part: Part): part is Holder => "kind" in part;

const isBlank = (character: string | undefined): boolean => character === " " || character === "\t";

function skipBlanks(text: string, from: number, step: 1 | -1): number {
  let at = from;
  while (isBlank(text[step > 0 ? at : at - 1])) at += step;
  return at;
}

/** Where the line that holds `offset` ends, before its line break. */
export function lineEnd(text: string, offset: number): number {
  const end = text.indexOf("\n", offset);
  return end < 0 ? text.length : text[end - 1] === "\r" ? end - 1 : end;
}

export const nextLineStart = (text: string, offset: number): number => text.indexOf("\n", offset) + 1 || text.length;
const lineStart = (text: string, offset: number): number => (offset > 0 ? text.lastIndexOf("\n", offset - 1) + 1 : 0);

/** The blanks before `offset`, where nothing else is before it on its line. */
export function indentAt(text: string, offset: number): string | undefined {
  const start = skipBlanks(text, offset, -1);
  return start === 0 || text[start - 1] === "\n" ? text.slice(start, offset) : undefined;
}

const isLineOver = (text: string, offset: number): boolean => "\r\n".includes(text.charAt(skipBlanks(text, offset, 1)));

/** Whether at most a comment follows `offset` on its line. */
export const endsLine = (text: string, offset: number): boolean =>
  isLineOver(text, offset) || text[skipBlanks(text, offset, 1)] === "#";

/** Removes a range, and its line where nothing else is on it. A comment beside it stays. */
export function deletion(text: string, { start, end }: Span): Splice {
  const indent = indentAt(text, start);
  return indent !== undefined && isLineOver(text, end)
    ? { start: start - indent.length, end: nextLineStart(text, end), text: "" }
    : { start, end: skipBlanks(text, end, 1), text: "" };
}

/** Every header and every member outside of those headers that a table is written in. */
export function partsOf(node: OutlineNode): Part[] {
  if (node.member) return [node.member];
  const own = node.holder?.kind === "section" ? node.holder : undefined;
  const inner = [...(node.children?.values() ?? [])].flatMap(partsOf);
  return own ? [own, ...inner.filter((part) => isSection(part) || part.holder !== own)] : inner;
}

/** The headers that a table and the tables in it are written under, in the file's order. */
export const sectionsOf = (node: OutlineNode | undefined): Holder[] =>
  (node ? partsOf(node) : []).filter(isSection).sort((a, b) => a.start - b.start);

/** The comment that is all of the line that starts at `start`. */
function commentLineAt(outline: Outline, start: number): Span | undefined {
  const first = skipBlanks(outline.text, start, 1);
  const comment = outline.comments[commentFrom(outline, first)];
  return comment?.start === first ? comment : undefined;
}

/** Where the comment lines right above a part begin; else where its own line does. */
export function startWithComments(outline: Outline, part: Part): number {
  const own = lineStart(outline.text, part.start);
  let start = own;
  while (start > 0 && commentLineAt(outline, lineStart(outline.text, start - 1)))
    start = lineStart(outline.text, start - 1);
  const opensFile = start === 0 && !isSection(part);
  // What stands above a file's first key speaks of the file.
  return opensFile ? own : start;
}

/** Past a section's last line, and past comment lines that hang below it and lead to nothing else. */
export function endWithComments(outline: Outline, section: Holder): number {
  const { text } = outline;
  const own = nextLineStart(text, section.end);
  let end = own;
  while (commentLineAt(outline, end)) end = nextLineStart(text, end);
  return isLineOver(text, end) ? end : own;
}

/** A member with the comma that follows it. */
export const withComma = ({ start, end, comma }: Member): Span => ({
  start,
  end: comma === undefined ? end : comma + 1,
});

/** The whole lines of a member and of its own comments. Undefined where it shares a line with another. */
export function ownLines(outline: Outline, member: Member): Span | undefined {
  const { text } = outline;
  const { start, end } = withComma(member);
  if (indentAt(text, start) === undefined || !endsLine(text, end)) return undefined;
  return { start: startWithComments(outline, member), end: nextLineStart(text, end) };
}

/** Whole lines, with the blank lines that set them apart: those above, or at the top of a file those below. */
export function withBlankLines(text: string, lines: Span): Span {
  let { start, end } = lines;
  while (start > 0 && isLineOver(text, lineStart(text, start - 1))) start = lineStart(text, start - 1);
  while (start === 0 && end < text.length && isLineOver(text, end)) end = nextLineStart(text, end);
  return { start, end };
}
