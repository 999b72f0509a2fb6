import { limitFailure } from "../../diagnostics/failure.js";
import { LIMITS } from "../../limits.js";

/** A CSV file's cells are all text. A workbook's dates are in UTC, as it knows no time zone. */
export type Cell = string | number | boolean | Date | null;

/** Where a workbook's sheet shows other than what its cells hold. */
export interface Layout {
  readonly hiddenRows: ReadonlySet<number>;
  /** Those that span rows, each with its first cell. */
  readonly merges: readonly { readonly range: string; readonly column: string; readonly row: number }[];
}

export interface Sheet {
  /** Undefined for a CSV file. */
  readonly name: string | undefined;
  /** Empty ones included, so that a row's number is the one that a spreadsheet shows. */
  readonly rows: readonly (readonly Cell[])[];
  /** Of a CSV file. */
  readonly delimiter?: string;
  readonly layout?: Layout | undefined;
}

/** Why a file gives no rows. Each problem follows the file's name in a sentence. */
export class TableFault {
  readonly problems: readonly string[];

  constructor(...problems: string[]) {
    this.problems = problems;
  }
}

export const isEmpty = (cell: Cell | undefined): cell is null | undefined =>
  cell === null || cell === undefined || (typeof cell === "string" && cell.trim() === "");

export function columnLetters(index: number): string {
  return (index >= 26 ? columnLetters(Math.floor(index / 26) - 1) : "") + String.fromCharCode(65 + (index % 26));
}

export function checkExtent(file: string, rows: number, cells: number): void {
  const written = (count: number): string => count.toLocaleString("en");
  if (rows > LIMITS.tableRows) throw limitFailure(`'${file}'`, `${written(LIMITS.tableRows)} rows for a spreadsheet`);
  if (cells > LIMITS.tableCells)
    throw limitFailure(`'${file}'`, `${written(LIMITS.tableCells)} cells for a spreadsheet`);
}
