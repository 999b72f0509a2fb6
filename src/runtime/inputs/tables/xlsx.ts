import { Unzip, UnzipInflate, zipSync } from "fflate";
import readXlsxFile from "read-excel-file/node";
import { Failure, limitFailure } from "../../diagnostics/failure.js";
import { LIMITS } from "../../limits.js";
import { type Cell, checkExtent, type Sheet, TableFault } from "./sheet.js";

/** A piece inflates to at most a thousand times its size, so the limit is never passed by much. */
const PIECE = 16 * 1024;
const EMPTY_CELL = /<(?:\w+:)?c\s[^<>]*\/>/g;
const EMPTY_ROW = /<(?:\w+:)?row\s[^<>]*(?:\/>|><\/(?:\w+:)?row>)/g;
const CELL_OR_ROW = /<(?:[^\s<>:]+:)?(?:c|row)(?=\s)((?:[^<>"']+|"[^"<]*"|'[^'<]*')*)(>?)/g;
const ADDRESS_KEY = /(?<!xmlns)[\s"':]r\s*=\s*/;
const ERROR_TYPE = /(<(?:\w+:)?c\s[^<>]*)\bt="e"/g;
const UNCALCULATED = /<c (?![^<>]*t="str")(r="\w+")[^<>]*><f\b[^<>]*(?:\/>|>[^<]*<\/f>)(?:<v ?\/>|<v><\/v>)?<\/c>/g;

/** The XML files of the archive. Its bytes are counted as they come, since the sizes that it declares can lie. */
function unpack(file: string, bytes: Uint8Array): Map<string, Buffer> {
  const parts = new Map<string, Buffer>();
  let size = 0;
  const checkSize = (bytes: number): void => {
    if (bytes > LIMITS.tableUnpackedBytes)
      throw limitFailure(`'${file}'`, `${LIMITS.tableUnpackedBytes / 2 ** 20} MiB for a workbook, once unpacked`);
  };
  const archive = new Unzip((entry) => {
    if (!/\.(?:xml|rels)$/.test(entry.name)) return;
    checkSize(size + (entry.originalSize ?? 0));
    const chunks: Uint8Array[] = [];
    entry.ondata = (error, chunk, isLast) => {
      if (error) throw error;
      size += chunk.length;
      checkSize(size);
      chunks.push(chunk);
      if (isLast) parts.set(entry.name, Buffer.concat(chunks));
    };
    entry.start();
  });
  archive.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += PIECE)
    archive.push(bytes.subarray(at, at + PIECE), at + PIECE >= bytes.length);
  return parts;
}

/** The reader takes an error such as `#DIV/0!`, and a formula with no saved result, for empty cells. Both become text. */
const withErrorsShown = (xml: string): string =>
  xml.replace(ERROR_TYPE, '$1t="str"').replace(UNCALCULATED, '<c $1 t="str"><v>#UNCALCULATED!</v></c>');

/** The reader fills the whole rectangle up to the furthest cell, however few cells the sheet has. */
function extentOf(xml: string): { rows: number; columns: number } {
  const extent = { rows: 0, columns: 1 };
  for (const [, attributes = "", end] of xml.matchAll(CELL_OR_ROW)) {
    const [, address, another] = attributes.split(ADDRESS_KEY);
    if (end && address === undefined) continue;
    const [, letters = "", digits] = /^["']([A-Z]*)(\d+)["']/.exec(address ?? "") ?? [];
    if (!digits || !end || another !== undefined) throw new Error("a cell's address cannot be read");
    let column = 0;
    for (const letter of letters) column = column * 26 + letter.charCodeAt(0) - 64;
    extent.rows = Math.max(extent.rows, Number(digits));
    extent.columns = Math.max(extent.columns, column);
  }
  return extent;
}

/** The workbook with nothing but what was checked, packed again for the reader. */
function checked(file: string, bytes: Uint8Array): Buffer {
  const parts = unpack(file, bytes);
  let cells = 0;
  for (const [name, part] of parts) {
    if (!part.includes("sheetData") || name.includes("externalLinks/")) continue;
    const xml = part.toString("latin1").replace(EMPTY_CELL, "").replace(EMPTY_ROW, "");
    const { rows, columns } = extentOf(xml);
    cells += rows * columns;
    checkExtent(file, rows - 1, cells);
    parts.set(name, Buffer.from(withErrorsShown(xml), "latin1"));
  }
  const own = [...parts].filter(([name]) => !name.includes("externalLinks/"));
  return Buffer.from(zipSync(Object.fromEntries(own), { level: 0 }));
}

export async function readWorkbook(file: string, bytes: Uint8Array): Promise<Sheet[]> {
  try {
    const sheets = await readXlsxFile(checked(file, bytes));
    return sheets.map(({ sheet, data }) => ({ name: sheet, rows: data as Cell[][] }));
  } catch (error) {
    if (error instanceof Failure) throw error;
    const cause = error instanceof Error ? ` (${error.message.slice(0, 120)})` : "";
    throw new TableFault(`is not a whole xlsx workbook${cause}; save it again as xlsx or CSV`);
  }
}
