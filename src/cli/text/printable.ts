import { isTable } from "../../schemas/toml.js";

/** Control codes but the tab and the line feed, and the marks that reorder a line. */
const DRIVES_TERMINAL = /[^\P{Cc}\t\n]|[\u202a-\u202e\u2066-\u2069]/gu;
const CONTROL_PICTURES = 0x2400;

const pictureOf = (mark: string): string =>
  mark < " " ? String.fromCharCode(CONTROL_PICTURES + mark.charCodeAt(0)) : "\ufffd";

/** Users' text must not drive the terminal. Each such character is shown as one that does not. */
export const printable = (text: string): string => text.replaceAll("\r\n", "\n").replace(DRIVES_TERMINAL, pictureOf);

export const oneLine = (text: string): string => printable(text).replace(/[\t\n]/g, " ");

/** A copy of JSON in which every string and key is printable. */
export function allPrintable<Value>(value: Value): Value {
  if (typeof value === "string") return printable(value) as Value;
  if (Array.isArray(value)) return value.map(allPrintable) as Value;
  if (!isTable(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [oneLine(key), allPrintable(item)])) as Value;
}
