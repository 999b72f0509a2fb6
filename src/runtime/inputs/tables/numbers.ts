import type { Cell } from "./sheet.js";

export type DecimalMark = "." | ",";

/** A cell that its column cannot take. `problem` follows the cell's place in a sentence. */
export class BadCell {
  constructor(readonly problem: string) {}
}

const LONGEST = 400;
const GROUPED = {
  ".": /^(\d*|[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}|\d{1,3}(?: \d{3})+)(?:\.(\d*))?(e[+-]?\d+)?$/i,
  ",": /^(\d*|[1-9]\d{0,2}(?:\.\d{3})+|\d{1,3}(?: \d{3})+)(?:,(\d*))?(e[+-]?\d+)?$/i,
};

export const currencyOf = (cell: Cell | undefined): string | undefined =>
  typeof cell === "string" ? /\p{Sc}/u.exec(cell)?.[0] : undefined;

/** The number in plain digits, if the text is one with this decimal mark. */
function plainDigits(text: string, mark: DecimalMark): string | undefined {
  if (/^\d{1,400}$/.test(text)) return text;
  const bare = text.length > LONGEST ? "" : text.replace(/\p{Sc}|%$/u, "").trim();
  const [, sign = "", body = ""] = /^(\()\s*(.*?)\s*\)$/.exec(bare) ?? /^([+−-]?)\s*(.*)$/.exec(bare) ?? [];
  const [, whole, fraction = "", exponent = ""] = GROUPED[mark].exec(body.replace(/[\s'’]/g, " ")) ?? [];
  if (whole === undefined || whole + fraction === "") return undefined;
  return `${sign && sign !== "+" ? "-" : ""}${whole.replace(/\D/g, "") || 0}${fraction && `.${fraction}`}${exponent}`;
}

/** The decimal mark that the cells show, if they show one and not both. `1,234` shows none. */
export function decimalMarkOf(cells: Iterable<Cell | undefined>): DecimalMark | "both" | undefined {
  let found: DecimalMark | undefined;
  for (const cell of cells) {
    if (typeof cell !== "string" || !/[.,]/.test(cell)) continue;
    const [mark, other] = ([".", ","] as const).filter((one) => plainDigits(cell.trim(), one) !== undefined);
    if (!mark || other) continue;
    if (found && found !== mark) return "both";
    found = mark;
  }
  return found;
}

export interface NumberStyle {
  readonly mark: DecimalMark | undefined;
  /** Whether `1.234` is a fraction where nothing shows the mark. */
  readonly trustsPoint: boolean;
  readonly isPercent: boolean;
  /** The first sign of a currency in the column. */
  readonly currency: string | undefined;
}

/** The text of a cell in plain digits, or undefined if it is no number. Throws a `BadCell` where it has two readings. */
export function readDigits(text: string, { mark, trustsPoint, isPercent, currency }: NumberStyle): string | undefined {
  const [withPoint, withComma] = [plainDigits(text, "."), plainDigits(text, ",")];
  const digits = (mark === "," ? withComma : withPoint) ?? withPoint ?? withComma;
  if (digits === undefined) return undefined;
  if (text.endsWith("%") && !isPercent)
    throw new BadCell(`has "${text}", which is ambiguous: write the percentage without its sign, or as a fraction`);
  if ((currencyOf(text) ?? currency) !== currency)
    throw new BadCell(`has "${text}", and other cells of the column are in ${currency}`);
  const isSettled = mark !== undefined || (trustsPoint && !text.includes(","));
  if (withPoint === undefined || withComma === undefined || withPoint === withComma || isSettled) return digits;
  throw new BadCell(
    `has "${text}", which is ambiguous: write ${withPoint} or ${withComma}, as its decimal mark is not clear`,
  );
}
