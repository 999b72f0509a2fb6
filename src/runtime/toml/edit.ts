import { isTable, type TomlPath, type TomlValue } from "../../schemas/toml.js";
import type { Span } from "../text/source.js";
import type { Splice } from "../text/splice.js";
import { type Arrival, changeInline, memberDeletion } from "./edit-inline.js";
import {
  canHaveHeader,
  isTableList,
  sectionAfter,
  sectionBefore,
  sectionDeletions,
  sectionText,
} from "./edit-sections.js";
import { isSection, lineEnd, type Part, partsOf, sectionsOf } from "./extent.js";
import { type Holder, type Member, nodeAt, type Outline, type OutlineNode } from "./outline.js";
import { decodeString, quotesAt } from "./strings.js";
import { escapeBlock, escapeLine, writeKey, writeMember, writeValue } from "./write.js";

export { deletion, lineEnd, partsOf } from "./extent.js";

/** The paths of a batch all count in the text as it was before any of them. */
export type Edit = Readonly<
  /**
   * `after` names the key that a new one should follow. `section` is the value written under its own headers, and is
   * used wherever a header can stand.
   */
  | { op: "set"; path: TomlPath; value: TomlValue; after?: string; section?: string }
  /** A key, a table or an item of a list. Its own comments are those beside it, and on the lines right above it. */
  | { op: "remove"; path: TomlPath; withComments?: boolean }
  /** Puts an item in a list, before the index that ends `path`. One past the last appends. A `[[list]]` takes only tables. */
  | { op: "insert"; path: TomlPath; value: TomlValue }
  | { op: "rename"; path: TomlPath; key: string }
  /** Replaces a range of the string at `path`, counted in the decoded string. */
  | { op: "rewrite"; path: TomlPath; span: Span; text: string }
  /** Replaces a range of the file itself. */
  | { op: "splice"; path: TomlPath; span: Span; text: string }
>;

interface Change {
  readonly removed: Map<Member, boolean>;
  readonly added: (Edit & { op: "set" })[];
  readonly arrivals: Arrival[];
}

/** Turns a batch of edits into splices that leave every other byte alone. */
class Editor {
  readonly splices: Splice[] = [];
  private readonly changes = new Map<Holder, Change>();
  private readonly rewrites = new Map<Span, (Edit & { op: "rewrite" })[]>();
  /** Written last, so that a new key at the same offset stays under its own header. */
  private readonly newSections: Splice[] = [];
  /** How many items are left in each `[[list]]` whose length changes. */
  private readonly tableLists = new Map<OutlineNode, { path: TomlPath; length: number }>();

  constructor(private readonly outline: Outline) {}

  add(edit: Edit): void {
    const node = nodeAt(this.outline, edit.path);
    if (edit.op === "splice") this.splices.push({ ...edit.span, text: edit.text });
    else if (edit.op === "set") this.set(node, edit);
    else if (edit.op === "insert") this.insert(node, edit);
    else if (edit.op === "rename")
      for (const key of node?.keys ?? []) this.splices.push({ ...key, text: writeKey(edit.key) });
    else if (edit.op === "rewrite" && node?.value) this.rewrites.set(node.value, this.rewritesOf(node.value, edit));
    else if (edit.op === "remove" && node) {
      this.drop(partsOf(node), edit.withComments ?? false);
      this.countItem(edit.path, -1);
    }
  }

  finish(): void {
    for (const [value, edits] of this.rewrites) this.rewrite(value, edits);
    // With no header left, only `[]` says that there is a list.
    for (const { path, length } of this.tableLists.values())
      if (length === 0) this.set(undefined, { op: "set", path, value: [] });
    for (const [holder, change] of this.changes) {
      if (holder.kind === "top" || holder.kind === "section") this.changeLines(holder, change);
      else this.changeInline(holder, change);
    }
    for (const splice of this.newSections) this.splices.push(splice);
  }

  private set(node: OutlineNode | undefined, edit: Edit & { op: "set" }): void {
    const { outline } = this;
    const { path, value } = edit;
    const section = canHaveHeader(outline, path) ? edit.section?.trimEnd() : undefined;
    if (node?.value && section === undefined) {
      this.splices.push({ ...node.value, text: this.replacement(node.value, value) });
      return;
    }
    const parts = node ? partsOf(node) : [];
    const [first] = parts.every(isSection) ? sectionsOf(node) : [];
    const staysSection = isTable(value) || typeof path.at(-1) === "number";
    if (first && staysSection) {
      const text = section ?? sectionText(path, value);
      this.splices.push({ start: first.start, end: lineEnd(outline.text, first.end), text });
      this.drop(
        parts.filter((part) => part !== first),
        true,
      );
      return;
    }
    this.drop(parts, false);
    if (section === undefined) this.changeOf(this.holderFor(path)).added.push(edit);
    else this.newSections.push(sectionAfter(outline, path.slice(0, -1), section));
  }

  private insert(next: OutlineNode | undefined, { path, value }: Edit & { op: "insert" }): void {
    const { outline } = this;
    const listPath = path.slice(0, -1);
    const list = nodeAt(outline, listPath);
    if (list?.holder?.kind === "brackets")
      this.changeOf(list.holder).arrivals.push({ index: Number(path.at(-1)), text: writeValue(value) });
    else if (isTableList(list)) {
      const section = sectionText(path, value);
      this.newSections.push(
        next?.holder ? sectionBefore(outline, next.holder, section) : sectionAfter(outline, listPath, section),
      );
      this.countItem(path, 1);
    } else this.set(list, { op: "set", path: listPath, value: [value] });
  }

  private drop(parts: readonly Part[], withComments: boolean): void {
    for (const splice of sectionDeletions(this.outline, parts.filter(isSection), withComments))
      this.splices.push(splice);
    for (const part of parts) if (!isSection(part)) this.changeOf(part.holder).removed.set(part, withComments);
  }

  private countItem(itemPath: TomlPath, change: 1 | -1): void {
    const path = itemPath.slice(0, -1);
    const list = nodeAt(this.outline, path);
    if (!list?.children || !isTableList(list)) return;
    this.tableLists.set(list, { path, length: (this.tableLists.get(list)?.length ?? list.children.size) + change });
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
    const change = this.changes.get(holder) ?? { removed: new Map(), added: [], arrivals: [] };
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
    for (const [member, withComments] of removed) this.splices.push(memberDeletion(this.outline, member, withComments));
    const kept = holder.members.filter((member) => !removed.has(member));
    for (const { text: line, after } of this.written(holder, added)) {
      const anchor = (after === undefined ? undefined : kept.find(({ path }) => path.at(-1) === after)) ?? kept.at(-1);
      const at = anchor || holder.kind === "section" ? lineEnd(text, anchor?.end ?? holder.start) : undefined;
      this.splices.push(
        at === undefined ? { start: 0, end: 0, text: `${line}\n` } : { start: at, end: at, text: `\n${line}` },
      );
    }
  }

  private changeInline(holder: Holder, { removed, added, arrivals }: Change): void {
    const appended = this.written(holder, added).map(({ text }) => ({ text, index: holder.members.length }));
    for (const splice of changeInline(this.outline, holder, removed, [...arrivals, ...appended]))
      this.splices.push(splice);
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
