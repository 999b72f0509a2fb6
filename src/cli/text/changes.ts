import type { Success } from "../../index.js";
import { countOf } from "../../runtime/text/wording.js";
import { placeOf, splitFindings, verdictText } from "./diagnostics.js";
import { fields } from "./fields.js";
import { lines, paragraphs } from "./layout.js";
import type { Style } from "./style.js";
import { shortPath, type View } from "./view.js";

export function diffText(diff: string, style: Style): string {
  const paints = { "+": style.green, "-": style.red, "@": style.cyan };
  const paint = (line: string): string =>
    /^(?:---|\+\+\+) /.test(line) ? style.bold(line) : (paints[line[0] as keyof typeof paints]?.(line) ?? line);
  return diff.trimEnd().split("\n").map(paint).join("\n");
}

type Changes = Pick<Success<"edit">, "diff" | "files" | "changed_files" | "validation"> &
  Partial<Pick<Success<"edit">, "warnings" | "warnings_omitted">>;

/** Of any tool that changes a method. */
export function changesText(result: Changes, view: View, done = ""): string {
  const { findings, rest } = splitFindings(result, view);
  const { diff = "", files = {}, changed_files: changed, validation, ...others } = rest;
  const isWritten = !view.isPreview && Object.keys(files).length === 0;
  const names = changed.map(shortPath).join(", ");
  return paragraphs(
    diffText(diff, view.style),
    done,
    findings,
    lines(
      changed.length === 0 ? "Nothing to change." : isWritten ? `Changed ${names}.` : `Would change ${names}. Then:`,
      fields(others, view.style),
      verdictText(validation, view),
    ),
  );
}

export function fixText({ applied, applied_omitted, ...changes }: Success<"fix">, view: View): string {
  const { green, yellow, dim } = view.style;
  const done = applied.map(
    ({ location, description, safe }) =>
      `${dim(`${placeOf(location, view)}:`)} ${safe ? green("fix:") : yellow("unsafe fix:")} ${description}`,
  );
  return changesText(changes, view, lines(...done, !!applied_omitted && dim(`And ${applied_omitted} more.`)));
}

export const formattedFiles = (files: unknown, state: string): string =>
  Array.isArray(files) ? lines(...files.map((file) => `${shortPath(String(file))}: ${state}`)) : "";

export function fmtText(result: { changed_files: string[]; total_files: number }, view: View): string {
  const { changed_files: changed, total_files } = result;
  const all = countOf(total_files, "file");
  if (view.isCheck) return `${all} checked: nothing to format.`;
  return lines(formattedFiles(changed, "formatted"), `${changed.length} of ${all} changed.`);
}
