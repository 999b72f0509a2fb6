import { LIMITS } from "../../limits.js";
import { fixed, roundHalfEven } from "../decimals.js";
import { fail } from "../fault.js";
import { truncated } from "../format.js";
import { floatOf, integerOf, isTrue, numberOf, Undefined, unmarked, type Value } from "../value.js";
import { spend } from "../work.js";
import { type Filter, filter } from "./filter.js";

const FLOAT = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/;
const PREFIXES: Readonly<Record<number, string>> = { 2: "0b", 8: "0o", 16: "0x" };

/** Python reads a number between spaces, in either case, and with `_` between its digits. */
const tidied = (text: string): string =>
  text
    .trim()
    .toLowerCase()
    .replace(/(?<=[\da-f])_(?=[\da-f])/g, "");

function parsed(given: Value): number | undefined {
  const value = unmarked(given);
  if (value instanceof Undefined) value.fail();
  const number = typeof value === "string" && FLOAT.test(tidied(value)) ? Number(tidied(value)) : numberOf(value);
  return number !== undefined && Number.isFinite(Number(number)) ? Number(number) : undefined;
}

function parsedInteger(text: string, base: number): bigint | undefined {
  const [, sign, unsigned = ""] = /^([+-]?)(.*)$/s.exec(tidied(text)) ?? [];
  const digits = [...unsigned.replace(new RegExp(`^${PREFIXES[base] ?? ""}`), "")];
  const worths = digits.map((digit) => Number.parseInt(digit, base));
  if (worths.length === 0 || worths.length > LIMITS.integerDigits || worths.some(Number.isNaN)) return undefined;
  spend(worths.length);
  const magnitude = worths.reduce((sum, worth) => sum * BigInt(base) + BigInt(worth), 0n);
  return sign === "-" ? -magnitude : magnitude;
}

export const NUMBER_FILTERS: Readonly<Record<string, Filter>> = {
  abs: filter({}, (value) => {
    const number = numberOf(value) ?? floatOf(value);
    return number < 0 ? -number : number;
  }),
  float: filter({ default: 0 }, (value, args) => parsed(value) ?? args.default),
  int: filter({ default: 0n, base: 10n }, (value, args) => {
    const whole = typeof value === "string" ? parsedInteger(value, integerOf(args.base)) : value;
    if (typeof whole === "bigint") return whole;
    const number = parsed(value);
    return number === undefined ? args.default : truncated(number);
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
    return `${fixed(bytes / base ** power, 1)} ${isTrue(binary) ? `${prefix.toUpperCase()}i` : prefix}B`;
  }),
};
