import { Unzip, UnzipInflate, zipSync } from "fflate";
import readXlsxFile from "read-excel-file/node";
import { Failure, limitFailure } from "../../diagnostics/failure.js";
import { LIMITS } from "../../limits.js";
import { type Cell, checkExtent, type Layout, type Sheet, TableFault } from "./sheet.js";
import { attributeOf, extentOf, layoutOf, paddingsIn, readableXml, tagsIn } from "./worksheet.js";

/** A piece inflates to at most a thousand times its size, so the limit is never passed by much. */
const PIECE = 16 * 1024;
/** So little is read quickly, however small it was packed. */
const SMALL_UNPACKED = 16 * 2 ** 20;

/** The XML files of the archive. Its bytes are counted as they come, since the sizes that it declares can lie. */
function unpack(file: string, bytes: Uint8Array): Map<string, Buffer> {
  const parts = new Map<string, Buffer>();
  let size = 0;
  const checkSize = (unpacked: number): void => {
    if (unpacked > LIMITS.tableUnpackedBytes)
      throw limitFailure(`'${file}'`, `${LIMITS.tableUnpackedBytes / 2 ** 20} MiB for a workbook, once unpacked`);
    if (unpacked > Math.max(SMALL_UNPACKED, LIMITS.tableInflation * bytes.length))
      throw limitFailure(`'${file}'`, `${LIMITS.tableInflation} times its size for a workbook, once unpacked`);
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

/** The file of each sheet, in the order of their tabs. */
function sheetFiles(textOf: (name: string) => string): string[] {
  const links = tagsIn(textOf("xl/_rels/workbook.xml.rels"), "Relationship");
  const targets = new Map(links.map((link) => [attributeOf(link, "Id"), attributeOf(link, "Target")]));
  return tagsIn(textOf("xl/workbook.xml"), "sheet").map((tab) => {
    const target = targets.get(attributeOf(tab, "id")) ?? "";
    return target.startsWith("/") ? target.slice(1) : `xl/${target}`;
  });
}

/** The workbook with nothing but what was checked, packed again for the reader, and the layout of each sheet. */
function checked(file: string, bytes: Uint8Array): { packed: Buffer; layouts: (Layout | undefined)[] } {
  const parts = new Map([...unpack(file, bytes)].filter(([name]) => !name.includes("externalLinks/")));
  const textOf = (name: string): string => parts.get(name)?.toString("latin1") ?? "";
  const paddings = paddingsIn(textOf("xl/styles.xml"));
  const layouts = new Map<string, Layout>();
  let cells = 0;
  for (const [name, part] of parts) {
    if (!part.includes("sheetData")) continue;
    const xml = readableXml(textOf(name), paddings);
    const { row, column } = extentOf(xml);
    cells += row * column;
    checkExtent(file, row - 1, cells);
    parts.set(name, Buffer.from(xml, "latin1"));
    layouts.set(name, layoutOf(xml));
  }
  const packed = Buffer.from(zipSync(Object.fromEntries(parts), { level: 0 }));
  return { packed, layouts: sheetFiles(textOf).map((name) => layouts.get(name)) };
}

export async function readWorkbook(file: string, bytes: Uint8Array): Promise<Sheet[]> {
  try {
    const { packed, layouts } = checked(file, bytes);
    const sheets = await readXlsxFile(packed);
    // A tab that holds only a chart has no data.
    return sheets.map(({ sheet, data = [] }, at) => ({ name: sheet, rows: data as Cell[][], layout: layouts[at] }));
  } catch (error) {
    if (error instanceof Failure) throw error;
    const cause = error instanceof Error ? ` (${error.message.slice(0, 120)})` : "";
    throw new TableFault(`is not a whole xlsx workbook${cause}; save it again as xlsx or CSV`);
  }
}
