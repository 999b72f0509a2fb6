import type { Field } from "../../concepts/concept.js";
import { conform, heldTo, Misfit } from "../../concepts/conform.js";
import type { Data } from "../../concepts/data.js";
import { dateOrderOf, isoDate, isoOfCell, isoTime } from "./dates.js";
import { BadCell, currencyOf, type DecimalMark, decimalMarkOf, type NumberStyle, readDigits } from "./numbers.js";
import { type Cell, isEmpty } from "./sheet.js";

const FORMULA_ERROR = /^#(?:N\/A|DIV\/0!|VALUE!|REF!|NAME\?|NUM!|NULL!|SPILL!|CALC!)$/;
/** Where no text is due, these can only mean that there is no value. */
const NO_VALUE = /^(?:n\/?a|null|none|nan|[-–—])$/i;
/** What spreadsheets in other languages write for TRUE and FALSE, and people for yes and no. */
const TRUE = /^(?:vrai|wahr|verdadero|verdadeiro|vero|waar|oui|ja|s[iíì]|sim)$/i;
const FALSE = /^(?:faux|falsch|falso|onwaar|non|nein|nee|não)$/i;

/** What the whole sheet says of how its numbers are written. */
export interface SheetStyle {
  readonly mark: DecimalMark | undefined;
  readonly delimiter: string | undefined;
}

export const isNumeric = ({ type }: Field): boolean => type.kind === "integer" || type.kind === "number";

/** A workbook shows 15 digits, and hides the noise of binary fractions behind them. */
const shownNumber = (cell: number): number => (Number.isSafeInteger(cell) ? cell : Number(cell.toPrecision(15)));

function textOf(cell: Exclude<Cell, null>): string {
  if (cell instanceof Date) return isoOfCell(cell);
  return typeof cell === "string"
    ? cell.trim().replace(/\r\n?/g, "\n")
    : String(typeof cell === "number" ? shownNumber(cell) : cell);
}

function numberReader(field: Field, column: readonly (Cell | undefined)[], sheet: SheetStyle): (text: string) => Data {
  const [own, isInteger] = [decimalMarkOf(column), field.type.kind === "integer"];
  const style: NumberStyle = {
    mark: own === "both" ? undefined : (own ?? sheet.mark),
    // Semicolons are what Excel writes where the decimal mark is a comma, and a point then groups thousands.
    trustsPoint: own === undefined && !isInteger && sheet.delimiter !== ";",
    isPercent: field.facts?.unit === "percent",
    currency: currencyOf(column.find(currencyOf)),
  };
  return (text) => {
    const digits = readDigits(text, style);
    if (digits === undefined) return text;
    if (!Number.isFinite(Number(digits))) throw new BadCell("has a number that is too large");
    if (!isInteger) return Number(digits);
    if (/e/i.test(digits)) throw new BadCell(`has "${text}", which may have lost digits: write the whole number out`);
    return /^-?\d+(?:\.0+)?$/.test(digits) ? BigInt(digits.replace(/\..*/, "")) : Number(digits);
  };
}

/** How a cell's text becomes data for a field. What it cannot read stays text, for `conform` to refuse. */
function textReader(field: Field, column: readonly (Cell | undefined)[], sheet: SheetStyle): (text: string) => Data {
  const { type } = field;
  switch (type.kind) {
    case "integer":
    case "number":
      return numberReader(field, column, sheet);
    case "date":
    case "datetime": {
      const order = dateOrderOf(column);
      return (text) => isoDate(text, order);
    }
    case "time":
      return isoTime;
    case "boolean":
      return (text) => TRUE.test(text) || (FALSE.test(text) ? false : text);
    case "choices":
      return (text) => {
        if (type.choices.includes(text)) return text;
        const [alike, other] = type.choices.filter((choice) => choice.toLowerCase() === text.toLowerCase());
        return other === undefined ? (alike ?? text) : text;
      };
    default:
      return (text) => text;
  }
}

/** Reads the cells of one column, in the light of all of them. It gives undefined for an empty one, or throws a `BadCell`. */
export function cellReader(
  field: Field,
  column: readonly (Cell | undefined)[],
  sheet: SheetStyle,
): (cell: Cell | undefined) => Data | undefined {
  const read = textReader(field, column, sheet);
  const takesWords = ["text", "choices", "any"].includes(field.type.kind);
  return (cell) => {
    const text = isEmpty(cell) ? "" : textOf(cell);
    if (text === "" || (!takesWords && !field.required && NO_VALUE.test(text))) {
      if (field.required) throw new BadCell("is empty, and is required");
      return undefined;
    }
    if (FORMULA_ERROR.test(text)) throw new BadCell(`has the error ${text}`);
    if (text === "#UNCALCULATED!")
      throw new BadCell("has a formula with no saved result: open the workbook and save it");
    if (typeof cell === "number" && Math.abs(cell) > Number.MAX_SAFE_INTEGER && field.type.kind !== "number")
      throw new BadCell(`has ${text}, which may have lost digits: store it as text`);
    try {
      const data = typeof cell === "number" && isNumeric(field) ? shownNumber(cell) : read(text);
      return heldTo(conform(data, field.type, []), field.facts, []);
    } catch (error) {
      throw error instanceof Misfit ? new BadCell(error.problem) : error;
    }
  };
}
