/** One entry, header or array item as it will be written, or a comment on a line of its own. */
export interface Row {
  /** Blank lines above it, in the text as it was. */
  readonly gap: number;
  /** What stands before ` = `. */
  readonly key?: string;
  readonly text: string;
  /** The comment at the end of its line. */
  readonly comment?: string;
  /** A header or a comment: nothing lines up with it, or across it. */
  readonly standsApart?: boolean;
}

const MOST_BLANK_LINES = 2;

/** plxt counts code points, however wide a terminal draws them. */
export const widthOf = (text: string): number => text.length - (text.match(/[\uD800-\uDBFF]/g)?.length ?? 0);

const padded = (text: string, width: number): string => text + " ".repeat(Math.max(0, width - widthOf(text)));
const widest = (texts: readonly string[]): number => texts.reduce((most, text) => Math.max(most, widthOf(text)), 0);

export const blankLines = (count: number): string => "\n".repeat(Math.min(count, MOST_BLANK_LINES));

/** Runs of rows with no blank line, header or comment line between them. */
function groupsOf(rows: readonly Row[]): Row[][] {
  const groups: Row[][] = [];
  let open: Row[] | undefined;
  for (const row of rows) {
    if (!open || row.gap > 0 || row.standsApart) {
      open = [];
      groups.push(open);
    }
    open.push(row);
    if (row.standsApart) open = undefined;
  }
  return groups;
}

/** Lines up a group's `=` signs and its comments, unless one of its values takes several lines. */
function writeGroup(group: readonly Row[], indent: string, alignsEntries: boolean): string {
  const isAligned = group.every(({ text }) => !text.includes("\n"));
  const keyWidth = isAligned && alignsEntries ? widest(group.map(({ key }) => key ?? "")) : 0;
  const bodies = group.map(({ key, text }) => (key === undefined ? text : `${padded(key, keyWidth)} = ${text}`));
  const bodyWidth = isAligned ? widest(bodies) : 0;
  const lines = bodies.map((body, index) => {
    const comment = group[index]?.comment;
    return `${indent}${comment === undefined ? body : `${padded(body, bodyWidth)} ${comment}`}\n`;
  });
  return blankLines(group[0]?.gap ?? 0) + lines.join("");
}

/** The rows, each ended by a line break. */
export function writeRows(rows: readonly Row[], indent: string, alignsEntries: boolean): string {
  return groupsOf(rows)
    .map((group) => writeGroup(group, indent, alignsEntries))
    .join("");
}
