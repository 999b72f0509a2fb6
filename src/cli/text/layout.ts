import stringWidth from "string-width";
import type { Style } from "./style.js";

const GAP = "  ";
const NARROWEST = 24;

export type Block = string | false | undefined;

export const lines = (...parts: Block[]): string => parts.filter(Boolean).join("\n");
export const paragraphs = (...parts: Block[]): string => parts.filter(Boolean).join("\n\n");
export const indent = (text: string, margin = GAP): string => text.replace(/^(?=.)/gm, margin);

/** Breaks at spaces. A longer word is left whole, so that it can be copied. */
export function wrap(text: string, width: number): string[] {
  if (stringWidth(text) <= width) return [text];
  const rows: string[] = [];
  for (const word of text.split(" ")) {
    const last = rows.at(-1);
    if (last !== undefined && stringWidth(`${last} ${word}`) <= width) rows[rows.length - 1] = `${last} ${word}`;
    else rows.push(word);
  }
  return rows;
}

/** A long line, with its later rows indented. */
export const hanging = (text: string, { width }: Style): string =>
  stringWidth(text) <= width ? text : wrap(text, width - 2 * GAP.length).join(`\n${GAP}${GAP}`);

/** Aligned columns, the last of which wraps. Where the others leave it no room, it goes below them. */
export function table(rows: readonly (readonly string[])[], { width }: Style): string {
  const widths = (rows[0] ?? [])
    .slice(0, -1)
    .map((_, column) => rows.reduce((most, row) => Math.max(most, stringWidth(row[column] ?? "")), 0));
  const taken = widths.reduce((sum, each) => sum + each + GAP.length, 0);
  const fits = width - taken >= NARROWEST || rows.every((row) => stringWidth(row.at(-1) ?? "") <= width - taken);
  const margin = fits ? taken : 2 * GAP.length;
  const lineOf = (row: readonly string[]): string => {
    const start = widths.map((each, at) => (row[at] ?? "") + " ".repeat(each - stringWidth(row[at] ?? "")) + GAP);
    const rest = wrap(row.at(-1) ?? "", width - margin).join(`\n${" ".repeat(margin)}`);
    return (fits ? start.join("") + rest : `${start.join("").trimEnd()}\n${" ".repeat(margin)}${rest}`).trimEnd();
  };
  return rows.map(lineOf).join("\n");
}
