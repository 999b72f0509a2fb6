import { strToU8, zipSync } from "fflate";

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/** `{ serial }` is a date as Excel counts it, and `{ xml }` is the rest of a cell after its address. */
function cellXml(cell, address) {
  if (cell === null) return "";
  if (typeof cell === "string") return `<c r="${address}" t="inlineStr"><is><t>${cell}</t></is></c>`;
  if (typeof cell === "boolean") return `<c r="${address}" t="b"><v>${Number(cell)}</v></c>`;
  if (typeof cell === "number") return `<c r="${address}"><v>${cell}</v></c>`;
  return cell.xml ? `<c r="${address}"${cell.xml}</c>` : `<c r="${address}" s="1"><v>${cell.serial}</v></c>`;
}

const rowXml = (cells, index) =>
  `<row r="${index + 1}">${cells.map((cell, column) => cellXml(cell, `${String.fromCharCode(65 + column)}${index + 1}`)).join("")}</row>`;

/** An xlsx file: each sheet's name → its rows, or their XML, or `{ rows, merged }`. Null is a tab of a chart. Style 2 is `00000`. */
export function workbook(sheets) {
  const names = Object.keys(sheets);
  const tabs = names.map((name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="s${at}"/>`);
  const links = names.map(
    (name, at) =>
      `<Relationship Id="s${at}" Type="${RELATIONS}/${sheets[name] ? "work" : "chart"}sheet" Target="worksheets/${at}.xml"/>`,
  );
  const files = {
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${tabs.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${links.join("")}<Relationship Id="t" Type="${RELATIONS}/styles" Target="styles.xml"/></Relationships>`,
    "xl/styles.xml": `<styleSheet ${MAIN}><numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts><cellXfs count="3"><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
  };
  for (const [at, sheet] of Object.values(sheets).entries()) {
    const { rows = sheet ?? [], merged } = sheet ?? {};
    const merges = merged ? `<mergeCells><mergeCell ref="${merged}"/></mergeCells>` : "";
    const data = typeof rows === "string" ? rows : rows.map(rowXml).join("");
    files[`xl/worksheets/${at}.xml`] =
      `<worksheet ${MAIN} xmlns:r="${RELATIONS}"><sheetData>${data}</sheetData>${merges}</worksheet>`;
  }
  return Buffer.from(zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)]))));
}
