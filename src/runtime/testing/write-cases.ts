import { isTable, type TomlPath, type TomlTable } from "../../schemas/toml.js";
import { valueAt } from "../documents/check-shape.js";
import type { SourceFile } from "../text/source.js";
import { applySplices } from "../text/splice.js";
import { sectionDeletions } from "../toml/edit-sections.js";
import { endWithComments, sectionsOf, startWithComments } from "../toml/extent.js";
import { formatToml, keepFormatted } from "../toml/format/index.js";
import { commentFrom, nodeAt, outlineOf } from "../toml/outline.js";
import { writeSection, writeValue } from "../toml/write.js";
import { isAsGenerated, tablesOfCases } from "./stamp.js";

const LONGEST_INLINE = 60;

/** `expect` has a header, and so has any other table of a case that is long or that holds whole prompts. */
function caseText(one: TomlTable): string {
  const isSection = (path: TomlPath): boolean => {
    const [key, inner] = path.slice(2);
    const value = valueAt(one, path.slice(2));
    const isLong = isTable(value) && writeValue(value).length > LONGEST_INLINE;
    if (key !== "expect") return path.length === 3 && isLong;
    if (inner !== "prompts") return path.length === 3 || (path.length === 4 && isLong);
    return path.length === 5 || (path.length === 4 && (isLong || Object.values(value ?? {}).some(isTable)));
  };
  return writeSection(["case", 0], one, isSection);
}

export const casesText = (cases: readonly TomlTable[]): string =>
  formatToml({ name: "cases.test.toml", text: cases.map(caseText).join("\n") });

/** Whether more cases can follow the file's own: a list that is written in brackets takes no headers. */
export const takesMoreCases = (file: SourceFile): boolean => !nodeAt(outlineOf(file), ["case"])?.value;

/** The text with the cases after it. */
export function withCases(text: string, cases: readonly TomlTable[]): string {
  if (cases.length === 0) return text;
  const lineBreak = text.includes("\r\n") ? "\r\n" : "\n";
  const added = casesText(cases).replaceAll("\n", lineBreak);
  return text.trim() === "" ? added : text.trimEnd() + lineBreak.repeat(2) + added;
}

function hasComments(file: SourceFile, index: number): boolean {
  const outline = outlineOf(file);
  const sections = sectionsOf(nodeAt(outline, ["case", index]));
  const [first, last] = [sections[0], sections.at(-1)];
  if (!first || !last) return true;
  const comment = outline.comments[commentFrom(outline, startWithComments(outline, first))];
  return comment !== undefined && comment.start < endWithComments(outline, last);
}

/** The file without the generated cases that nobody has changed or commented on. */
export function withoutGenerated(file: SourceFile): string {
  const outline = outlineOf(file);
  const sections = tablesOfCases(file).flatMap((one, index) =>
    isAsGenerated(one) && !hasComments(file, index) ? sectionsOf(nodeAt(outline, ["case", index])) : [],
  );
  if (sections.length === 0) return file.text;
  return keepFormatted(file, applySplices(file.text, sectionDeletions(outline, sections, true)));
}
