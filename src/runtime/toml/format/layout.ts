import { sectionsOf } from "../extent.js";
import { type Holder, type Member, nodeAt, type Outline } from "../outline.js";
import { type Line, LineReader } from "./lines.js";
import { blankLines, type Row, widthOf, writeRows } from "./rows.js";

const COLUMNS = 80;
const INDENT = "  ";

/** Where a value is written. `expands` gives every array in it an item a line. */
interface Setting {
  readonly indent: string;
  readonly expands: boolean;
}

/** A dotted key or a header, with no blanks but those inside quotes. */
const tightened = (key: string): string => key.replace(/("(?:[^"\\]|\\.)*"|'[^']*')|[ \t]+/gs, "$1");

/** Whether a line of an entry passes the last column, before its `=` is lined up with others. */
function overflows(key: string, value: string, comment: string | undefined): boolean {
  const entry = `${key} = ${value}${comment === undefined ? "" : ` ${comment}`}`;
  return entry.length > COLUMNS && entry.split("\n").some((line) => widthOf(line) > COLUMNS);
}

/** Writes a text again from its outline. Keys, strings, numbers and comments are copied as they stand. */
export class Layout {
  private readonly reader: LineReader;

  constructor(
    private readonly outline: Outline,
    private readonly alignsEntries: boolean,
  ) {
    this.reader = new LineReader(outline);
  }

  document(): string {
    const { root, text } = this.outline;
    const sections = sectionsOf(root);
    const headersAndEntries = sections.flatMap(({ start, headerEnd = start, members }) => [
      { start, end: headerEnd },
      ...members,
    ]);
    const parts = [...(root.holder?.members ?? []), ...headersAndEntries];
    const { lines } = this.reader.read({ start: 0, end: text.length }, parts);
    const rows = lines.map(({ gap, part, comment }): Row => {
      if (!part) return { gap, text: comment ?? "", standsApart: true };
      if ("holder" in part) return { gap, comment, ...this.entry(part, comment) };
      return { gap, comment, text: tightened(text.slice(part.start, part.end)), standsApart: true };
    });
    // At the top, the first line break ends no line, and so is one more blank line.
    const opening = /^[ \t]*\r?\n/.test(text) ? "\n" : "";
    return `${(opening + writeRows(rows, "", this.alignsEntries)).trimEnd()}\n`;
  }

  private entry(member: Member, comment: string | undefined): { key: string; text: string } {
    const key = this.keyOf(member);
    const text = this.value(member, { indent: "", expands: false });
    if (!overflows(key, text, comment)) return { key, text };
    return { key, text: this.value(member, { indent: "", expands: true }) };
  }

  private keyOf(member: Member): string {
    const valueStart = nodeAt(this.outline, member.path)?.value?.start;
    return tightened(this.outline.text.slice(member.start, valueStart)).slice(0, -"=".length);
  }

  private value(member: Member, setting: Setting): string {
    const { holder, value = member } = nodeAt(this.outline, member.path) ?? {};
    if (!holder) return this.outline.text.slice(value.start, value.end);
    if (holder.kind === "brackets") return this.array(holder, setting);
    return this.inlineTable(holder, setting);
  }

  private array(holder: Holder, setting: Setting): string {
    if (setting.expands || this.isBroken(holder)) return `[${this.oneALine(holder, setting)}]`;
    return `[${holder.members.map((item) => this.value(item, setting)).join(", ")}]`;
  }

  /** TOML 1.1 lets braces span lines, and plxt cannot read that. They go on one line, unless a comment needs the break. */
  private inlineTable(holder: Holder, setting: Setting): string {
    if (this.spacesIn(holder).some((space) => space.includes("#"))) return `{${this.oneALine(holder, setting)}}`;
    const entries = holder.members.map((member) => `${this.keyOf(member)} = ${this.value(member, setting)}`);
    return entries.length > 0 ? `{ ${entries.join(", ")} }` : "{}";
  }

  /** What stands between the brackets or braces, a member a line. */
  private oneALine(holder: Holder, { indent, expands }: Setting): string {
    const inner = { indent: indent + INDENT, expands };
    const rowOf = ({ gap, part, comment }: Line<Member>): Row => {
      if (!part) return { gap, text: comment ?? "", standsApart: true };
      const key = holder.kind === "braces" ? this.keyOf(part) : undefined;
      return { gap, key, text: `${this.value(part, inner)},`, comment };
    };
    const { opening, lines, closingGap } = this.reader.read(holder, holder.members);
    const firstLine = opening === undefined ? "\n" : ` ${opening}\n`;
    return firstLine + writeRows(lines.map(rowOf), inner.indent, this.alignsEntries) + blankLines(closingGap) + indent;
  }

  /** The text around the members of an array or an inline table: blanks, commas and comments. */
  private spacesIn({ start, end, members }: Holder): string[] {
    const starts = [start, ...members.map((member) => member.end)];
    return starts.map((from, index) => this.outline.text.slice(from, members[index]?.start ?? end));
  }

  /** Whether its author broke a line in it, other than inside a string. Such an array stays an item a line. */
  private isBroken(holder: Holder): boolean {
    if (this.spacesIn(holder).some((space) => space.includes("\n"))) return true;
    return holder.members.some(({ path }) => {
      const inner = nodeAt(this.outline, path)?.holder;
      return inner !== undefined && this.isBroken(inner);
    });
  }
}
