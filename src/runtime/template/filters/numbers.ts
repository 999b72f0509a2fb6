import { laxNumber } from "../../../schemas/building-blocks.js";
import { fail } from "../fault.js";
import { roundHalfEven, truncated } from "../format.js";
import { floatOf, integerOf, isTrue, numberOf, Undefined, unmarked, type Value } from "../value.js";
import { type Filter, filter } from "./filter.js";

function parsed(given: Value): number | undefined {
  const value = unmarked(given);
  if (value instanceof Undefined) value.fail();
  const number = laxNumber(value);
  return number !== undefined && Number.isFinite(number) ? number : undefined;
}

export const NUMBER_FILTERS: Readonly<Record<string, Filter>> = {
  abs: filter({}, (value) => (typeof value === "bigint" ? (value < 0n ? -value : value) : Math.abs(floatOf(value)))),
  float: filter({ default: 0 }, (value, args) => parsed(value) ?? args.default),
  int: filter({ default: 0n, base: 10n }, (value, args) => {
    const base = integerOf(args.base);
    const number = typeof value === "string" && base !== 10 ? parsed(Number.parseInt(value, base)) : parsed(value);
    return typeof value === "bigint" ? value : number === undefined ? args.default : truncated(number);
  }),
  round: filter({ precision: 0n, method: "common" }, (value, { precision, method }) => {
    const [number, digits] = [floatOf(value), integerOf(precision)];
    if (method === "ceil" || method === "floor") return Math[method](number * 10 ** digits) / 10 ** digits;
    if (method !== "common") fail("round's method is 'common', 'ceil' or 'floor'");
    const rounded = roundHalfEven(number, digits);
    return typeof numberOf(value) === "bigint" ? truncated(rounded) : rounded;
  }),
  filesizeformat: filter({ binary: false }, (value, { binary }) => {
    const [bytes, base] = [parsed(value) ?? floatOf(value), isTrue(binary) ? 1024 : 1000];
    if (bytes < base) return bytes === 1 ? "1 Byte" : `${Math.trunc(bytes)} Bytes`;
    const power = Math.min(8, Math.floor(Math.log(bytes) / Math.log(base) + 1e-9));
    const prefix = " kMGTPEZY".charAt(power);
    return `${(bytes / base ** power).toFixed(1)} ${isTrue(binary) ? `${prefix.toUpperCase()}i` : prefix}B`;
  }),
};
