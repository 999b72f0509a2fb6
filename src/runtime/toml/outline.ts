import type { TomlPath } from "../../schemas/toml.js";
import { LIMITS } from "../limits.js";
import type { SourceFile, Span } from "../text/source.js";
import { lastAtOrBefore } from "../text/splice.js";
import { decodeString, endOfString } from "./strings.js";

/** A `key = value`, or an item of an array. */
export interface Member extends Span {
  readonly path: TomlPath;
  readonly holder: Holder;
  /** The offset of the comma that follows it. */
  comma?: number;
}

/** What members are written in: the top of the file, a `[header]`, braces or brackets. */
export interface Holder {
  readonly kind: "top" | "section" | "braces" | "brackets";
  readonly path: TomlPath;
  readonly start: number;
  /** A section ends with its last member. */
  end: number;
  /** Just past a section's closing `]`. */
  readonly headerEnd?: number;
  readonly members: Member[];
}

/** Where one table, array or value is written. */
export interface OutlineNode {
  /** Every key that names it: a table is named again by each header or dotted key below it. */
  readonly keys: Span[];
  /** In the order written. */
  children?: Map<string | number, OutlineNode>;
  /** Its text, where it stands after `=` or in an array. */
  value?: Span;
  member?: Member;
  /** Undefined for a plain value, and for a table that only longer keys imply. */
  holder?: Holder;
}

export interface Outline {
  readonly text: string;
  readonly root: OutlineNode;
  readonly comments: readonly Span[];
  readonly commentStarts: readonly number[];
}

const BARE_KEY = /[A-Za-z0-9_-]+/y;
const PLAIN_VALUE = /\d{4}-\d\d-\d\d \d[^\s,\]}#]*|[^\s,\]}#]+/y;
const COMMENT = /#[^\r\n]*/y;

function childOf(node: OutlineNode, key: string | number): OutlineNode {
  node.children ??= new Map();
  const child = node.children.get(key) ?? { keys: [] };
  node.children.set(key, child);
  return child;
}

/** Finds positions, and checks nothing: smol-toml has done that. It stops at the first thing that is not TOML. */
class Scanner {
  readonly comments: Span[] = [];
  private at = 0;

  constructor(private readonly text: string) {}

  document(): OutlineNode {
    let holder: Holder = { kind: "top", path: [], start: 0, end: 0, members: [] };
    const root: OutlineNode = { keys: [], holder };
    let table = root;
    while (this.skipBlanks()) {
      const start = this.at;
      if (this.take("[")) {
        const repeats = this.take("[");
        const path: (string | number)[] = [];
        table = this.key(root, path);
        if (repeats) {
          const index = table.children?.size ?? 0;
          path.push(index);
          table = childOf(table, index);
        }
        this.at += repeats ? 2 : 1;
        holder = { kind: "section", path, start, end: this.at, headerEnd: this.at, members: [] };
        table.holder = holder;
      } else {
        this.member(table, holder);
        holder.end = this.at;
      }
    }
    return root;
  }

  private member(parent: OutlineNode, holder: Holder): Member {
    const start = this.at;
    const path = [...holder.path];
    let node: OutlineNode;
    if (holder.kind === "brackets") {
      path.push(holder.members.length);
      node = childOf(parent, holder.members.length);
    } else {
      node = this.key(parent, path);
      if (!this.take("=")) this.giveUp();
      this.skipBlanks();
    }
    const valueStart = this.at;
    this.value(node, path);
    node.value = { start: valueStart, end: this.at };
    node.member = { start, end: this.at, path, holder };
    holder.members.push(node.member);
    return node.member;
  }

  /** Reads a dotted key, adds its parts to `path`, and gives the node that it names. */
  private key(parent: OutlineNode, path: (string | number)[]): OutlineNode {
    let node = parent;
    do {
      if (node.children?.has(0)) {
        path.push(node.children.size - 1);
        node = childOf(node, node.children.size - 1);
      }
      this.skipBlanks();
      const start = this.at;
      const quoted = this.skipString();
      if (!quoted) this.skip(BARE_KEY);
      const span = { start, end: this.at };
      const name = quoted ? decodeString(this.text, span).value : this.text.slice(start, this.at);
      path.push(name);
      node = childOf(node, name);
      node.keys.push(span);
      this.skipBlanks();
    } while (this.take("."));
    return node;
  }

  private value(node: OutlineNode, path: TomlPath): void {
    const start = this.at;
    const kind = this.take("{") ? "braces" : this.take("[") ? "brackets" : undefined;
    if (kind === undefined) {
      if (!this.skipString()) this.skip(PLAIN_VALUE);
      return;
    }
    if (path.length > 2 * LIMITS.nesting) this.giveUp();
    const holder: Holder = { kind, path, start, end: start, members: [] };
    node.holder = holder;
    while (this.skipBlanks() && !this.take(kind === "braces" ? "}" : "]")) {
      const member = this.member(node, holder);
      this.skipBlanks();
      if (this.take(",")) member.comma = this.at - 1;
    }
    holder.end = this.at;
  }

  private take(character: string): boolean {
    if (this.text[this.at] !== character) return false;
    this.at++;
    return true;
  }

  private skip(pattern: RegExp): void {
    pattern.lastIndex = this.at;
    if (pattern.test(this.text)) this.at = pattern.lastIndex;
    else this.giveUp();
  }

  private skipString(): boolean {
    if (this.text[this.at] !== '"' && this.text[this.at] !== "'") return false;
    this.at = endOfString(this.text, this.at);
    return true;
  }

  /** Passes white space and comments, and says whether any text is left. */
  private skipBlanks(): boolean {
    while (this.at < this.text.length) {
      const start = this.at;
      if (this.text[start] === "#") {
        this.skip(COMMENT);
        this.comments.push({ start, end: this.at });
      } else if (this.text.charCodeAt(start) <= 0x20 || this.text[start] === "\uFEFF") this.at++;
      else return true;
    }
    return false;
  }

  private giveUp(): void {
    this.at = this.text.length;
  }
}

function outlineText(text: string): Outline {
  const scanner = new Scanner(text);
  const [root, { comments }] = [scanner.document(), scanner];
  return { text, root, comments, commentStarts: comments.map(({ start }) => start) };
}

const outlines = new WeakMap<SourceFile, Outline>();

export function outlineOf(file: SourceFile): Outline {
  const outline = outlines.get(file) ?? outlineText(file.text);
  outlines.set(file, outline);
  return outline;
}

/** The node at `path`, or the nearest one above it. `depth` counts the parts of the path that were found. */
export function descend(outline: Outline, path: TomlPath): { node: OutlineNode; depth: number } {
  let node = outline.root;
  let depth = 0;
  for (const key of path) {
    const child = node.children?.get(key);
    if (!child) break;
    node = child;
    depth++;
  }
  return { node, depth };
}

export function nodeAt(outline: Outline, path: TomlPath): OutlineNode | undefined {
  const { node, depth } = descend(outline, path);
  return depth === path.length ? node : undefined;
}

/** The index of the first comment that starts at or after `offset`. */
export function commentFrom({ commentStarts }: Outline, offset: number): number {
  return lastAtOrBefore(commentStarts, offset - 1) + 1;
}
