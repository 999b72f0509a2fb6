import type { Splice } from "../text/splice.js";
import { deletion, endsLine, indentAt, lineEnd, ownLines, startWithComments, withComma } from "./extent.js";
import type { Holder, Member, Outline } from "./outline.js";

/** Members to take out, each with whether its own comments go too. */
export type Removals = ReadonlyMap<Member, boolean>;

/** A new member, as text, and the index of the one that it goes before. */
export interface Arrival {
  readonly text: string;
  readonly index: number;
}

export function memberDeletion(outline: Outline, member: Member, withComments: boolean): Splice {
  const lines = withComments ? ownLines(outline, member) : undefined;
  return lines ? { ...lines, text: "" } : deletion(outline.text, withComma(member));
}

const insertion = (at: number, text: string): Splice => ({ start: at, end: at, text });

function putBefore(outline: Outline, member: Member, fresh: string): Splice {
  const indent = indentAt(outline.text, member.start);
  if (indent === undefined) return insertion(member.start, `${fresh}, `);
  return insertion(startWithComments(outline, member), `${indent}${fresh},\n`);
}

/** After a last member that has a line to itself, new ones get theirs, and its comment stays beside it. */
function linesAfter(text: string, last: Member, fresh: readonly string[]): Splice[] | undefined {
  const [indent, { end }] = [indentAt(text, last.start), withComma(last)];
  if (indent === undefined || !endsLine(text, end)) return undefined;
  const lines = fresh.map((member) => `\n${indent}${member}`).join(",");
  if (last.comma !== undefined) return [insertion(lineEnd(text, end), `${lines},`)];
  return [insertion(end, ","), insertion(lineEnd(text, end), lines)];
}

function removals(outline: Outline, { members }: Holder, removed: Removals, last: Member | undefined): Splice[] {
  const final = members.at(-1);
  // Members that end a line's worth go as one range, which leaves the spacing before the closing brace as it was.
  const tail = last && final && { start: last.end, end: final.end, text: "" };
  const cutsTail = tail && !/[#\n]/.test(outline.text.slice(tail.start, tail.end));
  const splices = [...removed]
    .filter(([member]) => !cutsTail || member.start < tail.start)
    .map(([member, withComments]) => memberDeletion(outline, member, withComments));
  if (cutsTail) splices.push(tail);
  else if (last?.comma !== undefined && final?.comma === undefined)
    splices.push({ start: last.comma, end: last.comma + 1, text: "" });
  return splices;
}

/** Changes what stands between braces or brackets. */
export function changeInline(
  outline: Outline,
  holder: Holder,
  removed: Removals,
  arrivals: readonly Arrival[],
): Splice[] {
  const { text } = outline;
  const splices: Splice[] = [];
  const appended: string[] = [];
  for (const { index, text: fresh } of arrivals.toSorted((a, b) => a.index - b.index)) {
    const next = holder.members.slice(index).find((member) => !removed.has(member));
    if (next) splices.push(putBefore(outline, next, fresh));
    else appended.push(fresh);
  }
  const joined = appended.join(", ");
  const last = holder.members.findLast((member) => !removed.has(member));
  const [inside, end] = [holder.start + 1, holder.end - 1];
  const pad = holder.kind === "braces" ? " " : "";
  if (!last && !text.slice(inside, end).includes("#"))
    return [{ start: inside, end, text: joined && pad + joined + pad }];

  splices.push(...removals(outline, holder, removed, last));
  if (appended.length === 0) return splices;
  const lines = last && last === holder.members.at(-1) ? linesAfter(text, last, appended) : undefined;
  return [...splices, ...(lines ?? [last ? insertion(last.end, `, ${joined}`) : insertion(inside, pad + joined)])];
}
