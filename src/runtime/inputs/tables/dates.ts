import { BadCell } from "./numbers.js";
import type { Cell } from "./sheet.js";

export type DateOrder = "day" | "month";

const LONGEST = 80;
const MONTHS = "january february march april may june july august september october november december".split(" ");
const YEAR_FIRST = /^(\d{4})[./-](\d\d?)[./-](\d\d?)(?!\d)/;
const YEAR_LAST = /^(\d\d?)[./-](\d\d?)[./-](\d{4}|\d\d)(?!\d)/;
const NAMED =
  /^(?:(?<day>\d\d?)[ -](?<month>[a-z]{3,})\.?|(?<month2>[a-z]{3,})\.? (?<day2>\d\d?)),?[ -](?<year>\d{4})/i;

const padded = (digits: string | number): string => String(digits).padStart(2, "0");

/** Which comes first in a column's dates, if some day above 12 shows it and none shows the other. */
export function dateOrderOf(cells: Iterable<Cell | undefined>): DateOrder | undefined {
  const orders = new Set<DateOrder>();
  for (const cell of cells) {
    const [, first, second] = (typeof cell === "string" && YEAR_LAST.exec(cell.trim())) || [];
    if (Number(first) > 12) orders.add("day");
    if (Number(second) > 12) orders.add("month");
  }
  return orders.size === 1 ? [...orders][0] : undefined;
}

/** A time of day as ISO 8601 writes it, where it is written as `9:05` or `3:40 PM`. Any other text is left as it is. */
export function isoTime(text: string): string {
  const [, hour, rest, half] = /^(\d\d?)(:[\d:.]+)\s?(?:([ap])\.?m\.?)?$/i.exec(text) ?? [];
  if (hour === undefined || (half && Number(hour) > 12)) return text;
  return padded(half ? (Number(hour) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : hour) + rest;
}

function yearLast(text: string, order: DateOrder | undefined): [written: string, iso: string] | undefined {
  const [written, first = "", second = "", year = ""] = YEAR_LAST.exec(text) ?? [];
  if (written === undefined) return undefined;
  if (year.length < 4) throw new BadCell(`has "${text}", whose year is ambiguous: write the date as YYYY-MM-DD`);
  const [a, b] = [padded(first), padded(second)];
  const shown = Number(a) > 12 || a === b ? "day" : Number(b) > 12 ? "month" : order;
  if (shown) return [written, shown === "day" ? `${year}-${b}-${a}` : `${year}-${a}-${b}`];
  const readings = `${year}-${b}-${a} or ${year}-${a}-${b}`;
  throw new BadCell(`has "${text}", which is ambiguous: day or month may be first. Write YYYY-MM-DD: ${readings}`);
}

function datePart(text: string, order: DateOrder | undefined): [written: string, iso: string] | undefined {
  const [written, year, month = "", day = ""] = YEAR_FIRST.exec(text) ?? [];
  if (written !== undefined) return [written, `${year}-${padded(month)}-${padded(day)}`];
  const named = NAMED.exec(text);
  if (!named?.groups) return yearLast(text, order);
  const { groups } = named;
  const number = MONTHS.findIndex((name) => name.startsWith((groups.month ?? groups.month2 ?? "").toLowerCase())) + 1;
  return [named[0], `${groups.year}-${padded(number)}-${padded(groups.day ?? groups.day2 ?? "")}`];
}

/** A date, with or without a time, as ISO 8601 writes it. Throws a `BadCell` where it has two readings. */
export function isoDate(text: string, order: DateOrder | undefined): string {
  const [written, date] = (text.length <= LONGEST && datePart(text, order)) || [];
  if (written === undefined || date === undefined) return text;
  const time = text.slice(written.length).replace(/^(?:T|,?\s+)/i, "");
  return time === "" ? date : `${date}T${isoTime(time)}`;
}

/** A workbook keeps a time as a fraction of a day, which can fall a millisecond short. */
export function isoOfCell(cell: Date): string {
  const iso = new Date(Math.round(cell.getTime() / 1000) * 1000).toJSON() ?? "";
  const [date = "", time = ""] = iso.slice(0, 19).split("T");
  // A time alone counts from the workbook's day zero.
  if (["1899-12-30", "1899-12-31", "1904-01-01"].includes(date)) return time;
  return time === "00:00:00" ? date : `${date}T${time}`;
}
