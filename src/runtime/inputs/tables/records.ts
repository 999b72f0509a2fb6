import type { Concept, Field } from "../../concepts/concept.js";
import { Content, type Data } from "../../concepts/data.js";
import { countOf, listNames } from "../../text/wording.js";
import { cellReader, isNumeric, type SheetStyle } from "./cells.js";
import { type Header, missingFields, titleOf, unreadTitles } from "./header.js";
import { BadCell, decimalMarkOf } from "./numbers.js";
import { type Cell, columnLetters, isEmpty, type Sheet, TableFault } from "./sheet.js";

const MOST_FAULTS = 20;
const TOTAL = /^(?:grand |sub-?)?(?:totals?|sum|totaux|summe|gesamt)\s?:?$/i;

interface Row {
  /** As a spreadsheet shows it. */
  readonly number: number;
  readonly cells: readonly Cell[];
}

export interface Records {
  readonly items: Content[];
  /** What was read in a way that the user should know of. Each follows the file's name in a sentence. */
  readonly notes: string[];
}

/** The rows below the header, less the empty ones and the header's repeats. */
export function bodyOf({ rows }: Sheet, { at, titles }: Header): Row[] {
  const isRepeat = (cells: readonly Cell[]): boolean =>
    titles.length > 1 && titles.every((title, column) => title === titleOf(cells[column]));
  return rows.flatMap((cells, index) =>
    index <= at || cells.every(isEmpty) || isRepeat(cells) ? [] : [{ number: index + 1, cells }],
  );
}

function styleOf({ delimiter }: Sheet, { fields }: Header, body: readonly Row[]): SheetStyle {
  const numeric = fields.flatMap((field, column) => (field && isNumeric(field) ? [column] : []));
  const mark = decimalMarkOf(body.flatMap(({ cells }) => numeric.map((column) => cells[column])));
  return { delimiter, mark: mark === "both" ? undefined : mark };
}

/** What makes a whole row no record. */
function rowProblem({ number, cells }: Row, sheet: Sheet, { titles }: Header, isLast: boolean): string | undefined {
  if (cells.length > titles.length && !cells.slice(titles.length).every(isEmpty)) {
    const count = `${cells.length} cells, and the header has ${titles.length}`;
    return `row ${number} has ${count}: put a cell that holds ${JSON.stringify(sheet.delimiter)} in double quotes`;
  }
  const first = isLast ? titleOf(cells.find((cell) => !isEmpty(cell))) : "";
  return TOTAL.test(first) ? `row ${number} starts with "${first}", so it looks like a total: remove it` : undefined;
}

function notesOn(header: Header, body: readonly Row[], concept: Concept): string[] {
  const { titles } = header;
  const untitled = titles.flatMap((title, column) =>
    title === "" && body.some(({ cells }) => !isEmpty(cells[column])) ? [columnLetters(column)] : [],
  );
  const unread = [...unreadTitles(header), ...untitled];
  const missing = missingFields(header, concept).map(({ name }) => name);
  const notes: string[] = [];
  if (unread.length > 0) {
    const unfilled = missing.length > 0 ? `, and none for ${listNames(missing)}` : "";
    notes.push(`has columns that name no field of ${concept.code} and are left out (${listNames(unread)})${unfilled}`);
  }
  const [before, last] = [body.at(-2), body.at(-1)];
  const isApart = before && last && (last.number > before.number + 1 || last.cells.length < before.cells.length);
  if (isApart && header.matches > 1 && last.cells.filter((cell) => !isEmpty(cell)).length === 1)
    notes.push(`ends with a row of one cell (row ${last.number}), which is read as a record and may be a footnote`);
  if (body.length === 0) notes.push("has no row below its header, so the list is empty");
  return notes;
}

function notesOnLayout({ layout }: Sheet, { at, fields }: Header, body: readonly Row[]): string[] {
  const hidden = body.filter(({ number }) => layout?.hiddenRows.has(number));
  const read = new Set(fields.flatMap((field, column) => (field ? columnLetters(column) : [])));
  const merged = layout?.merges.filter(({ row, column }) => row > at + 1 && read.has(column)).map(({ range }) => range);
  const notes: string[] = [];
  if (hidden[0])
    notes.push(`has ${countOf(hidden.length, "hidden row")} from row ${hidden[0].number} on, read like any other`);
  if (merged?.length) notes.push(`has merged cells (${listNames(merged)}), which fill only their first row`);
  return notes;
}

const unset = ({ type, defaultValue }: Field): Data =>
  type.kind === "number" && defaultValue !== undefined ? Number(defaultValue) : (defaultValue ?? null);

/** One record a row. Throws a `TableFault` with the first bad cells. */
export function recordsOf(sheet: Sheet, header: Header, concept: Concept): Records {
  const body = bodyOf(sheet, header);
  const style = styleOf(sheet, header, body);
  const columns = [...concept.fields.values()].map((field) => {
    const at = header.fields.indexOf(field);
    const cells = body.map((row) => row.cells[at]);
    return { field, at, read: cellReader(field, cells, style) };
  });
  const [items, problems]: [Content[], string[]] = [[], []];
  for (const row of body) {
    const problem = rowProblem(row, sheet, header, row === body.at(-1) && body.length > 1);
    if (problem) problems.push(problem);
    const fields = new Map<string, Data>();
    for (const { field, at, read } of problem ? [] : columns) {
      try {
        fields.set(field.name, read(row.cells[at]) ?? unset(field));
      } catch (error) {
        if (!(error instanceof BadCell)) throw error;
        problems.push(`row ${row.number}, column ${columnLetters(at)} ('${header.titles[at]}') ${error.problem}`);
      }
    }
    if (problems.length >= MOST_FAULTS) break;
    items.push(new Content(concept, fields));
  }
  if (problems.length > 0) throw new TableFault(...problems);
  return { items, notes: [...notesOn(header, body, concept), ...notesOnLayout(sheet, header, body)] };
}
