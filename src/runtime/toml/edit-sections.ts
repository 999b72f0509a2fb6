import { isTable, type TomlPath, type TomlValue } from "../../schemas/toml.js";
import type { Splice } from "../text/splice.js";
import { deletion, endWithComments, sectionsOf, startWithComments, withBlankLines } from "./extent.js";
import { type Holder, nodeAt, type Outline, type OutlineNode } from "./outline.js";
import { writeSection } from "./write.js";

export function sectionDeletions(outline: Outline, sections: readonly Holder[], withComments: boolean): Splice[] {
  const { text } = outline;
  if (!withComments) return sections.map((section) => deletion(text, section));
  const runs: { start: number; end: number }[] = [];
  for (const section of sections.toSorted((a, b) => a.start - b.start)) {
    const [start, end] = [startWithComments(outline, section), endWithComments(outline, section)];
    const run = runs.at(-1);
    if (run && text.slice(run.end, start).trim() === "") run.end = end;
    else runs.push({ start, end });
  }
  return runs.map((run) => ({ ...withBlankLines(text, run), text: "" }));
}

/** Whether it is a list written as `[[headers]]`. */
export const isTableList = (node: OutlineNode | undefined): boolean => !node?.value && !!node?.children?.has(0);

/** No header can reach into braces or brackets. */
export const canHaveHeader = (outline: Outline, path: TomlPath): boolean =>
  path.every((key, depth) => typeof key === "string" && !nodeAt(outline, path.slice(0, depth))?.value);

/** A table under its own header, with no final line break. */
export function sectionText(path: TomlPath, value: TomlValue): string {
  if (isTable(value)) return writeSection(path, value, () => false).trimEnd();
  throw new TypeError(`Each item of '${path.slice(0, -1).join(".")}' must be a table.`);
}

/** Kept, as one batch may add thousands of tables to one parent. */
const lastSections = new WeakMap<OutlineNode, Holder | undefined>();

function lastSectionOf(node: OutlineNode | undefined): Holder | undefined {
  if (node && !lastSections.has(node)) lastSections.set(node, sectionsOf(node).at(-1));
  return node && lastSections.get(node);
}

/** Puts `section` after the last header of the table or list at `parent`, or at the end of the file. */
export function sectionAfter(outline: Outline, parent: TomlPath, section: string): Splice {
  const { text } = outline;
  const last = lastSectionOf(nodeAt(outline, parent));
  const at = last ? endWithComments(outline, last) : text.length;
  const endOfLine = at > 0 && text[at - 1] !== "\n" ? "\n" : "";
  const isApart = at === 0 || /\n\r?\n$/.test(text.slice(Math.max(0, at - 3), at));
  return { start: at, end: at, text: `${endOfLine}${isApart ? "" : "\n"}${section}\n` };
}

/** Puts `section` above another, and above that one's comments. */
export function sectionBefore(outline: Outline, next: Holder, section: string): Splice {
  const at = startWithComments(outline, next);
  return { start: at, end: at, text: `${section}\n\n` };
}
