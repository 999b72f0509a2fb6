import stringWidth from "string-width";
import { countOf } from "../../runtime/text/wording.js";
import type { Item, Location, VerdictResult } from "../../schemas/results.js";
import { type Block, hanging, lines } from "./layout.js";
import { oneLine } from "./printable.js";
import type { Paint } from "./style.js";
import type { View } from "./view.js";

const LONGEST_LINE = 200;

export const placeOf = ({ file, line, column }: Location, view: View): string =>
  oneLine(`${view.fileOf(file).name}:${line}:${column}`);

/** The source line with a caret below it. A line that would wrap is cut around the caret. */
export function quote({ file, line, column }: Location, view: View, paint: Paint): Block {
  const source = view.fileOf(file).text?.split("\n")[line - 1]?.replace(/\r$/, "");
  if (source === undefined) return undefined;
  const room = Math.min(LONGEST_LINE, view.style.width - 3);
  const from = column > room ? column - Math.floor(room / 2) : 0;
  const shown = oneLine(source.slice(from, from + room));
  return `  ${shown.trimEnd()}\n  ${" ".repeat(stringWidth(shown.slice(0, column - 1 - from)))}${paint("^")}`;
}

export const hintLine = (hint: string, { style }: View): string =>
  hanging(`  ${style.cyan("hint:")} ${oneLine(hint)}`, style);

function fixLine({ safe, description, id }: NonNullable<Item["fix"]>, { style }: View): string {
  const offer = safe ? style.green("fix:") : style.yellow(`unsafe fix (fix --apply ${id}):`);
  return hanging(`  ${offer} ${oneLine(description)}`, style);
}

/** `file:line:column: severity: message`, as editors read it, with the line, the hint and the fix below. */
function describe(severity: "error" | "warning", item: Item, view: View): string {
  const { location, code, message, hint, fix, path } = item;
  const { style } = view;
  const paint = severity === "error" ? style.red : style.yellow;
  // A spec has keys, and no lines.
  const place = path === undefined ? placeOf(location, view) : oneLine(path);
  return lines(
    hanging(`${style.bold(`${place}:`)} ${paint(`${severity}:`)} ${oneLine(message)} ${style.dim(`[${code}]`)}`, style),
    path === undefined && quote(location, view, paint),
    hintLine(hint, view),
    fix && fixLine(fix, view),
  );
}

type Findings = Partial<
  Pick<VerdictResult, "validation_errors" | "validation_errors_omitted" | "warnings" | "warnings_omitted">
>;

/** Takes a result's errors and warnings off it, as text. */
export function splitFindings<Result extends Findings>(result: Result, view: View) {
  const { validation_errors = [], validation_errors_omitted, warnings = [], warnings_omitted, ...rest } = result;
  const more = (count: number | undefined, noun: string): Block =>
    !!count && view.style.dim(`And ${countOf(count, `more ${noun}`)}.`);
  const findings = lines(
    ...validation_errors.map((item) => describe("error", item, view)),
    more(validation_errors_omitted, "error"),
    ...warnings.map((item) => describe("warning", item, view)),
    more(warnings_omitted, "warning"),
  );
  return { findings, rest };
}

export function verdictText(verdict: Partial<VerdictResult>, view: View): string {
  const { green, red } = view.style;
  const errors = (verdict.validation_errors?.length ?? 0) + (verdict.validation_errors_omitted ?? 0);
  const valid = `valid${verdict.is_runnable === false ? ", with signatures still to write" : ""}`;
  const summary = verdict.is_valid ? green(valid) : red(countOf(errors, "error"));
  return lines(splitFindings(verdict, view).findings, `${view.label}: ${summary}`);
}
