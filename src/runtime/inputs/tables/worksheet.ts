import { columnLetters, type Layout } from "./sheet.js";

// A worksheet's XML, put into the form in which the reader gives what a spreadsheet shows.

const EMPTY_CELL = /<(?:\w+:)?c\s[^<>]*\/>/g;
const EMPTY_ROW = /<(?:\w+:)?row\s[^<>]*(?:\/>|><\/(?:\w+:)?row>)/g;
const CELL_OR_ROW = /(<(?:[^\s<>:]+:)?(c|row))(?=[\s/>])((?:[^<>"']+|"[^"<]*"|'[^'<]*')*)(>?)/g;
const ADDRESS_KEY = /(?<!xmlns)[\s"':]r\s*=\s*/;
const ERROR_TYPE = /(<(?:\w+:)?c\s[^<>]*)\bt="e"/g;
const UNCALCULATED = /<c (?![^<>]*t="str")(r="\w+")[^<>]*><f\b[^<>]*(?:\/>|>[^<]*<\/f>)(?:<v ?\/>|<v><\/v>)?<\/c>/g;
const STYLED_DIGITS = /<c (r="\w+") s="(\d+)"(?: t="n")?><v>(\d+)<\/v>/g;

export const attributeOf = (tag: string, name: string): string | undefined =>
  new RegExp(`[\\s:]${name}=(?:"([^"]*)"|'([^']*)')`).exec(tag)?.slice(1).join("");

export const tagsIn = (xml: string, name: string): string[] =>
  xml.match(new RegExp(`<(?:\\w+:)?${name}(?=[\\s/>])[^<>]*>`, "g")) ?? [];

/** By cell style, its number format where that pads with zeros, as `00000` does a postal code. */
export function paddingsIn(styles: string): (string | undefined)[] {
  const formats = tagsIn(styles, "numFmt").map(
    (tag) => [attributeOf(tag, "numFmtId"), attributeOf(tag, "formatCode")] as const,
  );
  const paddings = new Map(formats.filter(([, code = ""]) => /^00+(?:\\?[- ]0+)*$/.test(code)));
  const [, ofCells = ""] = styles.split("cellXfs");
  return tagsIn(ofCells, "xf").map((tag) => paddings.get(attributeOf(tag, "numFmtId"))?.replaceAll("\\", ""));
}

function padded(digits: string, format: string): string {
  const all = [...digits.padStart(format.replace(/\D/g, "").length, "0")];
  const shown = [...format].reverse().map((mark) => (mark === "0" ? all.pop() : mark));
  return all.join("") + shown.reverse().join("");
}

const withPaddingShown = (xml: string, paddings: readonly (string | undefined)[]): string =>
  xml.replace(STYLED_DIGITS, (cell, address: string, style: string, digits: string) => {
    const format = paddings[Number(style)];
    return format ? `<c ${address} t="str"><v>${padded(digits, format)}</v>` : cell;
  });

/** The reader takes an error such as `#DIV/0!`, and a formula with no saved result, for empty cells. Both become text. */
const withErrorsShown = (xml: string): string =>
  xml.replace(ERROR_TYPE, '$1t="str"').replace(UNCALCULATED, '<c $1 t="str"><v>#UNCALCULATED!</v></c>');

interface Position {
  row: number;
  column: number;
}

/** Undefined where the tag has none. */
function addressIn(attributes: string): Position | undefined {
  const [, address, another] = attributes.split(ADDRESS_KEY);
  if (address === undefined) return undefined;
  const [, letters = "", digits] = /^["']([A-Z]*)(\d+)["']/.exec(address) ?? [];
  if (!digits || another !== undefined) throw new Error("a cell's address cannot be read");
  let column = 0;
  for (const letter of letters) column = column * 26 + letter.charCodeAt(0) - 64;
  return { row: Number(digits), column };
}

/** A row or a cell with no address follows the one before it. */
function withAddresses(xml: string): string {
  if (!/<(?:\w+:)?(?:c|row)(?=[\s/>])(?! r=")/.test(xml)) return xml;
  let at: Position = { row: 0, column: 0 };
  return xml.replace(CELL_OR_ROW, (tag, start: string, name: string, attributes: string, end: string) => {
    const own = addressIn(attributes);
    at = own ?? (name === "row" ? { row: at.row + 1, column: 0 } : { ...at, column: at.column + 1 });
    return own ? tag : `${start} r="${name === "row" ? "" : columnLetters(at.column - 1)}${at.row}"${attributes}${end}`;
  });
}

export function readableXml(xml: string, paddings: readonly (string | undefined)[]): string {
  const filled = withErrorsShown(withAddresses(xml).replace(EMPTY_CELL, "").replace(EMPTY_ROW, ""));
  return paddings.some(Boolean) ? withPaddingShown(filled, paddings) : filled;
}

/** The reader fills the whole rectangle up to the furthest cell, however few cells the sheet has. */
export function extentOf(xml: string): Position {
  const extent = { row: 0, column: 1 };
  for (const [, , , attributes = "", end] of xml.matchAll(CELL_OR_ROW)) {
    const address = end ? addressIn(attributes) : undefined;
    if (!address) throw new Error("a cell's address cannot be read");
    extent.row = Math.max(extent.row, address.row);
    extent.column = Math.max(extent.column, address.column);
  }
  return extent;
}

export function layoutOf(xml: string): Layout {
  const hidden = xml.match(/<(?:\w+:)?row\s[^<>]*\bhidden="(?:1|true)"[^<>]*>/g) ?? [];
  const merges = tagsIn(xml, "mergeCell").flatMap((tag) => {
    const [range, column, from, to] = /^([A-Z]+)(\d+):[A-Z]+(\d+)$/.exec(attributeOf(tag, "ref") ?? "") ?? [];
    return range && column && from !== to ? [{ range, column, row: Number(from) }] : [];
  });
  return { hiddenRows: new Set(hidden.map((tag) => Number(attributeOf(tag, "r")))), merges };
}
