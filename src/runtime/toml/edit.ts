import type { TomlPath, TomlValue } from "../../schemas/toml.js";
import type { Span } from "../text/source.js";
import type { Splice } from "../text/splice.js";
import { type Holder, type Member, nodeAt, type Outline, type OutlineNode } from "./outline.js";
import { decodeString, quotesAt } from "./strings.js";
import { escapeBlock, escapeLine, writeKey, writeMember, writeValue } from "./write.js";

export type Edit = Readonly<
  /** `after` names the key that a new one should follow. */
  | { op: "set"; path: TomlPath; value: TomlValue; after?: string }
  | { op: "remove"; path: TomlPath }
  | { op: "rename"; path: TomlPath; key: string }
  /** Replaces a range of the string at `path`, counted in the decoded string. */
  | { op: "rewrite"; path: TomlPath; span: Span; text: string }
  /** Replaces a range of the file itself. */
  | { op: "splice"; path: TomlPath; span: Span; text: string }
>;

interface Change {
  readonly removed: Set<Member>;
  readonly added: (Edit & { op: "set" })[];
}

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

/** Removes a range, and its line where nothing else is on it. A comment beside it stays. */
export function deletion(text: string, { start, end }: Span): Splice {
  const [before, after] = [skipBlanks(text, start, -1), skipBlanks(text, end, 1)];
  const isAlone =
    (before === 0 || text[before - 1] === "\n") &&
    (after === text.length || text[after] === "\n" || text[after] === "\r");
  return isAlone
    ? { start: before, end: text.indexOf("\n", after) + 1 || text.length, text: "" }
    : { start, end: after, text: "" };
}

/** Every header and every member outside of those headers that a table is written in. */
export function partsOf(node: OutlineNode): (Holder | Member)[] {
  if (node.member) return [node.member];
  const own = node.holder?.kind === "section" ? node.holder : undefined;
  const inner = [...(node.children?.values() ?? [])].flatMap(partsOf);
  return own ? [own, ...inner.filter((part) => !("holder" in part && part.holder === own))] : inner;
}

/** Turns a batch of edits into splices that leave every other byte alone. */
class Editor {
  readonly splices: Splice[] = [];
  private readonly changes = new Map<Holder, Change>();
  private readonly rewrites = new Map<Span, (Edit & { op: "rewrite" })[]>();

  constructor(private readonly outline: Outline) {}

  add(edit: Edit): void {
    if (edit.op === "splice") {
      this.splices.push({ ...edit.span, text: edit.text });
      return;
    }
    const node = nodeAt(this.outline, edit.path);
    if (edit.op === "rename")
      for (const key of node?.keys ?? []) this.splices.push({ ...key, text: writeKey(edit.key) });
    else if (edit.op === "rewrite" && node?.value) this.rewrites.set(node.value, this.rewritesOf(node.value, edit));
    else if (edit.op === "set" && node?.value)
      this.splices.push({ ...node.value, text: this.replacement(node.value, edit.value) });
    else if (edit.op !== "rewrite") {
      for (const part of node ? partsOf(node) : []) {
        if ("holder" in part) this.changeOf(part.holder).removed.add(part);
        else this.splices.push(deletion(this.outline.text, part));
      }
      if (edit.op === "set") this.changeOf(this.holderFor(edit.path)).added.push(edit);
    }
  }

  finish(): void {
    for (const [value, edits] of this.rewrites) this.rewrite(value, edits);
    for (const [holder, change] of this.changes) {
      if (holder.kind === "top" || holder.kind === "section") this.changeLines(holder, change);
      else this.changeInline(holder, change);
    }
  }

  private rewritesOf(value: Span, edit: Edit & { op: "rewrite" }): (Edit & { op: "rewrite" })[] {
    const edits = this.rewrites.get(value) ?? [];
    edits.push(edit);
    return edits;
  }

  private replacement(old: Span, value: TomlValue): string {
    const isLiteral =
      quotesAt(this.outline.text, old.start) === "'" && typeof value === "string" && !/['\p{Cc}]/u.test(value);
    return isLiteral ? `'${value}'` : writeValue(value);
  }

  private changeOf(holder: Holder): Change {
    const change = this.changes.get(holder) ?? { removed: new Set(), added: [] };
    this.changes.set(holder, change);
    return change;
  }

  private holderFor(path: TomlPath): Holder {
    const holder = path.length > 1 ? nodeAt(this.outline, path.slice(0, -1))?.holder : this.outline.root.holder;
    return holder ?? this.holderFor(path.slice(0, -1));
  }

  /** New members as text. Keys of one table that does not exist yet share one pair of braces. */
  private written({ path: base }: Holder, added: Change["added"]): { text: string; after: string | undefined }[] {
    const members: { text: string; after: string | undefined }[] = [];
    const fresh = new Map<string, { inner: string[]; after: string | undefined }>();
    for (const { path, value, after } of added) {
      const table = path.slice(base.length, -1).map(writeKey).join(".");
      const member = writeMember(String(path.at(-1)), value);
      if (table === "" || nodeAt(this.outline, path.slice(0, -1)))
        members.push({ text: table ? `${table}.${member}` : member, after });
      else if (!fresh.get(table)?.inner.push(member)) fresh.set(table, { inner: [member], after });
    }
    return [
      ...members,
      ...[...fresh].map(([table, { inner, after }]) => ({ text: `${table} = { ${inner.join(", ")} }`, after })),
    ];
  }

  private changeLines(holder: Holder, { removed, added }: Change): void {
    const { text } = this.outline;
    for (const member of removed) this.splices.push(deletion(text, member));
    const kept = holder.members.filter((member) => !removed.has(member));
    for (const { text: line, after } of this.written(holder, added)) {
      const anchor = (after === undefined ? undefined : kept.find(({ path }) => path.at(-1) === after)) ?? kept.at(-1);
      const at = anchor || holder.kind === "section" ? lineEnd(text, anchor?.end ?? holder.start) : undefined;
      this.splices.push(
        at === undefined ? { start: 0, end: 0, text: `${line}\n` } : { start: at, end: at, text: `\n${line}` },
      );
    }
  }

  private changeInline(holder: Holder, { removed, added }: Change): void {
    const { text } = this.outline;
    const fresh = this.written(holder, added)
      .map((member) => member.text)
      .join(", ");
    const last = holder.members.findLast((member) => !removed.has(member));
    const [inside, end] = [holder.start + 1, holder.end - 1];
    if (!last && !text.slice(inside, end).includes("#")) {
      this.splices.push({ start: inside, end, text: fresh && ` ${fresh} ` });
      return;
    }
    // Members that end a line's worth go as one range, which leaves the spacing before the closing brace as it was.
    const tail = last && { start: last.end, end: holder.members.at(-1)?.end ?? last.end, text: "" };
    const cutsTail = tail && !/[#\n]/.test(text.slice(tail.start, tail.end));
    if (cutsTail) this.splices.push(tail);
    for (const member of removed)
      if (!cutsTail || member.start < tail.start)
        this.splices.push(
          deletion(text, { start: member.start, end: member.comma === undefined ? member.end : member.comma + 1 }),
        );
    const at = last?.end ?? inside;
    if (fresh) this.splices.push({ start: at, end: at, text: last ? `, ${fresh}` : ` ${fresh}` });
    if (!cutsTail && last?.comma !== undefined && holder.members.at(-1)?.comma === undefined)
      this.splices.push({ start: last.comma, end: last.comma + 1, text: "" });
  }

  private rewrite(span: Span, edits: readonly (Edit & { op: "rewrite" })[]): void {
    const { value, offsets } = decodeString(this.outline.text, span);
    const quotes = quotesAt(this.outline.text, span.start);
    const unwritable = quotes === "'" ? /['\p{Cc}]/u : /'|(?![\n\t])\p{Cc}/u;
    if (quotes?.startsWith("'") && edits.some(({ text }) => unwritable.test(text))) {
      const sorted = edits.toSorted((a, b) => b.span.start - a.span.start);
      const whole = sorted.reduce(
        (held, edit) => held.slice(0, edit.span.start) + edit.text + held.slice(edit.span.end),
        value,
      );
      this.splices.push({ ...span, text: writeValue(whole) });
      return;
    }
    for (const { span: range, text } of edits) {
      const written = quotes === '"' ? escapeLine(text) : quotes === '"""' ? escapeBlock(text) : text;
      this.splices.push({
        start: offsets[range.start] ?? span.end,
        end: offsets[range.end] ?? span.end,
        text: written,
      });
    }
  }
}

/** Sorts splices, gives new lines the file's own endings, and trims deletions that touch. */
export function settle(text: string, splices: readonly Splice[]): Splice[] {
  const isCrlf = text.includes("\r\n");
  let reached = 0;
  return splices
    .toSorted((a, b) => a.start - b.start || a.end - b.end)
    .map((splice) => {
      const start = Math.max(splice.start, reached);
      reached = Math.max(splice.end, start);
      return { start, end: reached, text: isCrlf ? splice.text.replace(/\r?\n/g, "\r\n") : splice.text };
    });
}

export function splicesFor(outline: Outline, edits: readonly Edit[]): Splice[] {
  const editor = new Editor(outline);
  for (const edit of edits) editor.add(edit);
  editor.finish();
  return settle(outline.text, editor.splices);
}
