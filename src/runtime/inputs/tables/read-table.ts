import { extname } from "node:path";
import type { Concept } from "../../concepts/concept.js";
import { limitFailure } from "../../diagnostics/failure.js";
import { LIMITS } from "../../limits.js";
import { listNames } from "../../text/wording.js";
import { decode } from "../../workspace/decode.js";
import type { Workspace } from "../../workspace/workspace.js";
import { checkHeader, findHeader, fitsConcept, type Header, ratingOf } from "./header.js";
import { bodyOf, type Records, recordsOf } from "./records.js";
import type { TableName } from "./reference.js";
import { type Sheet, TableFault } from "./sheet.js";

const ZIP = "504b0304";
const OLD_EXCEL = "d0cf11e0";

/** A spreadsheet whose header fits a concept. */
export interface Table {
  /** How many of the concept's fields have a column. */
  readonly matches: number;
  /** Throws a `TableFault`. */
  records(): Records;
}

/** A file is read as what it holds, since workbooks are often named `.csv`. */
async function sheetsOf(path: string, concept: Concept, workspace: Workspace, notes: string[]): Promise<Sheet[]> {
  const read = workspace.readBytes(path, LIMITS.tableBytes + 1);
  if (read.length > LIMITS.tableBytes)
    throw limitFailure(`'${path}'`, `${LIMITS.tableBytes / 2 ** 20} MiB for a spreadsheet`);
  const bytes = Buffer.from(read.buffer, read.byteOffset, read.length);
  const start = bytes.toString("hex", 0, 4);
  if (/^\.(?:xlsb|ods|numbers)$/i.test(extname(path)) || start === OLD_EXCEL)
    throw new TableFault("is in a format that is not read, or has a password; save it as plain xlsx or CSV");
  if (start === ZIP) return (await import("./xlsx.js")).readWorkbook(path, bytes);
  const { text, encoding } = decode(bytes);
  if (encoding === "windows-1252") notes.push("is not UTF-8, and is read as Windows-1252");
  return [(await import("./csv.js")).readCsv(path, text, (rows) => ratingOf(findHeader(rows, concept)))];
}

function chosenSheet(sheets: Sheet[], wanted: string | undefined, concept: Concept, notes: string[]): [Sheet, Header] {
  const namesOf = (some: readonly Sheet[]): string => listNames(some.map(({ name }) => name ?? ""));
  const named = sheets.filter(({ name }) => wanted === undefined || name?.toLowerCase() === wanted.toLowerCase());
  if (wanted !== undefined && named.length === 0)
    throw new TableFault(`has no sheet '${wanted}'${sheets[0]?.name === undefined ? "" : `, only ${namesOf(sheets)}`}`);
  const headed = named.flatMap((sheet) => {
    const header = findHeader(sheet.rows, concept);
    return header ? [{ sheet, header }] : [];
  });
  headed.sort((a, b) => b.header.matches - a.header.matches);
  const fitting = headed.filter(({ header }) => fitsConcept(header, concept));
  const filled = fitting.length > 1 ? fitting.filter(({ sheet, header }) => bodyOf(sheet, header).length > 0) : fitting;
  const [best] = [...filled, ...fitting, ...headed];
  if (!best) throw new TableFault("is empty");
  const rivals = filled.filter(({ header }) => header.matches === best.header.matches).map(({ sheet }) => sheet);
  if (rivals.length > 1) {
    const remedy = `name one after the file's name, as #${best.sheet.name}`;
    throw new TableFault(`is ambiguous: the sheets ${namesOf(rivals)} all fit ${concept.code}; ${remedy}`);
  }
  const others = filled.slice(1).map(({ sheet }) => sheet);
  if (others.length > 0) notes.push(`is read, and not ${namesOf(others)}, where fewer columns fit`);
  return [best.sheet, best.header];
}

/** Opens a CSV file or a workbook, and finds its table of a concept. Throws a `TableFault` where it has none. */
export async function openTable(
  { path, sheet: wanted }: TableName,
  concept: Concept,
  workspace: Workspace,
): Promise<Table> {
  const notes: string[] = [];
  const [sheet, header] = chosenSheet(await sheetsOf(path, concept, workspace, notes), wanted, concept, notes);
  const placed = (words: string): string => (sheet.name === undefined ? words : `sheet '${sheet.name}' ${words}`);
  const inSheet = <Result>(read: () => Result): Result => {
    try {
      return read();
    } catch (error) {
      throw error instanceof TableFault ? new TableFault(...error.problems.map(placed)) : error;
    }
  };
  inSheet(() => checkHeader(header, concept));
  return {
    matches: header.matches,
    records() {
      const records = inSheet(() => recordsOf(sheet, header, concept));
      return { items: records.items, notes: [...notes, ...records.notes].map(placed) };
    },
  };
}
