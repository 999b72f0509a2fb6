import { CsvError, type Options, parse } from "csv-parse/sync";
import { checkExtent, type Sheet, TableFault } from "./sheet.js";

/** Where they split a header equally well, the first is taken: a lone column is least likely to hold it. */
const DELIMITERS = ["\t", ";", ",", "|"];
const SAMPLE_CHARACTERS = 64 * 1024;
const SAMPLE_ROWS = 100;
const OPTIONS: Options = { relax_column_count: true, record_delimiter: ["\r\n", "\n", "\r"], trim: true };

function occurrences(text: string, mark: string): number {
  let count = 0;
  for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) count++;
  return count;
}

/** Excel can save a million empty rows below the last. */
function withoutEmptyEnd(text: string, delimiter: string): string {
  let end = text.length;
  while (end > 0 && (text[end - 1] === delimiter || text.charCodeAt(end - 1) <= 32)) end--;
  const lineEnd = text.slice(end).search(/[\r\n]/);
  return lineEnd < 0 ? text : text.slice(0, end + lineEnd);
}

/** Text copied from a chat keeps its Markdown fence. The first line is left empty, so that rows keep their numbers. */
function withoutFence(text: string): string {
  const opening = /^\s*```\w*/.exec(text)?.[0];
  const trimmed = opening ? text.trimEnd() : "";
  return opening && trimmed.endsWith("```") ? trimmed.slice(opening.length, -3) : text;
}

function sampleOf(text: string, delimiter: string): string[][] {
  const lenient = { relax_quotes: true, skip_records_with_error: true, to: SAMPLE_ROWS };
  return parse(text.slice(0, SAMPLE_CHARACTERS), { ...OPTIONS, ...lenient, delimiter });
}

function rowsOf(text: string, delimiter: string, allowsInches = false): string[][] {
  // The parser makes an Error for each row of another length than the first, which under a title is every row.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return parse(text, { ...OPTIONS, delimiter, relax_quotes: allowsInches });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // A quote inside a cell that does not start with one, as in 5" pipe, is only text.
    if (error.code === "INVALID_OPENING_QUOTE" && !allowsInches) return rowsOf(text, delimiter, true);
    const problem = "has a quote that is not closed where its cell ends; a quote within a quoted cell is written twice";
    throw new TableFault(`row ${Number(error.records) + 1} ${problem}`);
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** `rate` says how well some first rows fit the records that are wanted, which tells the delimiter. */
export function readCsv(file: string, whole: string, rate: (rows: Sheet["rows"]) => number): Sheet {
  if (whole.includes("\0")) throw new TableFault("is not text; save it as CSV or xlsx");
  const [line = "", declared] = /^"?sep=(.)"?[;,]*(?:\r\n?|\n)/i.exec(whole) ?? [];
  const body = withoutFence(whole.slice(line.length));
  const rated = DELIMITERS.map((mark) => ({ mark, rating: rate(sampleOf(body, mark)) }));
  const delimiter = declared ?? rated.reduce((best, next) => (next.rating > best.rating ? next : best)).mark;
  const text = withoutEmptyEnd(body, delimiter);
  const lines = Math.max(occurrences(text, "\n"), occurrences(text, "\r"));
  checkExtent(file, lines, lines + occurrences(text, delimiter));
  const rows = rowsOf(text, delimiter);
  const widest = rows.reduce((most, { length }) => Math.max(most, length), 0);
  checkExtent(file, 0, rows.length * widest);
  return { name: undefined, rows, delimiter };
}
