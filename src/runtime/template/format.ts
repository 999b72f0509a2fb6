import { Moment } from "../concepts/data.js";
import { clockOf } from "../concepts/moments.js";
import { fixed, general, scientific } from "./decimals.js";
import { fail } from "./fault.js";
import { joinWithin, represent, textOf } from "./print.js";
import {
  checkSize,
  describe,
  floatOf,
  isDict,
  type Named,
  numberOf,
  refuse,
  Series,
  unmarked,
  type Value,
} from "./value.js";

const PERCENT_FIELD = /(%(?:\([^()]{0,200}\))?[-+ #0]{0,9}\d{0,9}(?:\.\d{0,9})?.?)/s;
const PERCENT_PARTS = /^%(?:\((.*)\))?([-+ #0]*)(\d*)(?:\.(\d*))?(.?)$/s;
const BRACE_FIELD = /(\{\{|\}\}|\{[^{}]*\}|[{}])/;
const SPECIFIER = /^(?:(.)?([<>^=]))?([-+ ])?(#)?(0)?(\d+)?([,_])?(?:\.(\d+))?([bdeEfFgGnosxX%])?$/su;
const RADIXES: Readonly<Record<string, number>> = { d: 10, n: 10, b: 2, o: 8, x: 16, X: 16 };
const MONTHS = "January February March April May June July August September October November December".split(" ");
const DAY_MS = 86_400_000;
const DAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");

export function pad(text: string, width: number, align: string, fill = " "): string {
  checkSize(width);
  const room = Math.max(0, width - [...text].length);
  const before = align === "<" ? 0 : align === "^" ? Math.floor(room / 2) : room;
  return fill.repeat(before) + text + fill.repeat(room - before);
}

function floatDigits(value: number, type: string, places: number): string {
  if (!Number.isFinite(value)) return textOf(value);
  if (type === "e") return scientific(value, places);
  return type === "" || type === "g" ? general(value, places || 1, type === "") : fixed(value, places);
}

function digitsOf(value: bigint | number, type: string, precision: number | undefined): string {
  const radix = RADIXES[type];
  if (radix) {
    if (typeof value !== "bigint") fail(`the format '${type}' takes a whole number`);
    return type === "X" ? value.toString(radix).toUpperCase() : value.toString(radix);
  }
  if (type === "" && precision === undefined) return textOf(value);
  if (type === "s") fail("the format 's' takes text");
  const [float, places] = [Number(value) * (type === "%" ? 100 : 1), precision ?? 6];
  const digits = floatDigits(float, type.toLowerCase(), places) + (type === "%" ? "%" : "");
  return /[EFG]/.test(type) ? digits.toUpperCase() : digits;
}

function grouped(digits: string, mark: string): string {
  const whole = /^\d*/.exec(digits)?.[0] ?? "";
  return (
    [...whole].map((digit, at) => (at > 0 && (whole.length - at) % 3 === 0 ? mark : "") + digit).join("") +
    digits.slice(whole.length)
  );
}

/** Python's `format(value, specifier)`. */
function formatted(given: Value, specifier: string): string {
  const value = unmarked(given);
  if (specifier === "") return textOf(value);
  if (value instanceof Moment) return formatMoment(value, specifier);
  const parts = SPECIFIER.exec(specifier) ?? fail(`'${specifier}' is not a format`);
  const [, fill, align, plus = "", showsRadix, zero, width = "0", mark, places, type = ""] = parts;
  const precision = places === undefined ? undefined : Number(places);
  if (typeof value === "string" && (type === "" || type === "s")) {
    return pad([...value].slice(0, precision).join(""), Number(width), align ?? "<", fill);
  }
  const number = numberOf(value) ?? refuse(`the format '${specifier}' cannot take ${describe(value)}`, value);
  const prefix = showsRadix && /[boxX]/.test(type) ? `0${type}` : "";
  const sign = (number < 0 ? "-" : plus.replace("-", "")) + prefix;
  const digits = digitsOf(number < 0 ? -number : number, type, precision);
  const shown = mark ? grouped(digits, mark) : digits;
  if (align === "=" || (zero && !align)) return sign + pad(shown, Number(width) - sign.length, ">", fill ?? zero);
  return pad(sign + shown, Number(width), align ?? ">", fill);
}

/** Python's `text % values`. */
export function percentFormat(text: string, given: Value): string {
  const values = given instanceof Series && given.kind === "tuple" ? given.items : [given];
  let used = 0;
  const result = joinWithin(text.split(PERCENT_FIELD).entries(), "", ([index, part]) => {
    if (index % 2 === 0) return part;
    const [, key, flags = "", width = "", places, type = ""] = PERCENT_PARTS.exec(part) ?? [];
    if (type === "%") return "%";
    if (!/^[srdiouxXeEfFgG]$/.test(type)) fail(`'${part}' is not a format`);
    const value = key === undefined ? values[used++] : isDict(given) ? given.get(key) : undefined;
    if (value === undefined) return fail(`'${part}' has no value to format`);
    const [align, precision] = [flags.includes("-") ? "<" : "", places === undefined ? "" : `.${Number(places)}`];
    if (type === "s" || type === "r") {
      return formatted(type === "s" ? textOf(value) : represent(value), (align || ">") + width + precision);
    }
    const [plus = ""] = ["+", " "].filter((flag) => flags.includes(flag));
    const layout = align + plus + ["#", "0"].filter((flag) => flags.includes(flag)).join("") + width;
    if (/[efg]/i.test(type)) return formatted(floatOf(value), layout + precision + type);
    if (/[ox]/i.test(type)) return formatted(numberOf(value) ?? floatOf(value), layout + type);
    return formatted(typeof value === "bigint" ? value : truncated(floatOf(value)), `${layout}d`);
  });
  const takesAny = typeof given === "object" && given !== null && !(given instanceof Series);
  return used < values.length && !takesAny ? fail("the format has fewer places than values") : result;
}

export function truncated(value: number): bigint {
  return Number.isFinite(value) ? BigInt(Math.trunc(value)) : fail(`${textOf(value)} is no whole number`);
}

/** Python's `text.format(…)`, without attributes in its fields. */
export function braceFormat(text: string, positional: readonly Value[], named: Named): string {
  let next = 0;
  let isNumbered = false;
  return joinWithin(text.split(BRACE_FIELD).entries(), "", ([index, part]) => {
    if (index % 2 === 0) return part;
    if (part === "{{" || part === "}}") return part.charAt(0);
    const [, name = "", conversion, specifier = ""] =
      /^\{([^!:]*)(?:!([rsa]))?(?::(.*))?\}$/s.exec(part) ?? fail(`'${part}' is not a format`);
    isNumbered ||= /^\d+$/.test(name);
    if (isNumbered && (name === "" || next > 0)) fail("a format mixes {} with numbered fields");
    const value = /^\d*$/.test(name) ? positional[name === "" ? next++ : Number(name)] : named.get(name);
    if (value === undefined) return fail(`'${part}' has no value to format`);
    return formatted(conversion === "s" ? textOf(value) : conversion ? represent(value) : value, specifier);
  });
}

/** A moment's parts by their `strftime` letters. */
export function momentParts(moment: Moment): ReadonlyMap<string, string> {
  const { kind, iso } = moment;
  const date = kind === "time" ? "1900-01-01" : iso.slice(0, 10);
  const [Y = "", m = "", d = ""] = date.split("-");
  const { time, microseconds: f, zone, offset } = clockOf(moment);
  const [H = "00", M = "00", S = "00"] = time.split(":");
  const zones = { z: zone.replace(":", ""), Z: offset === 0 ? "UTC" : zone };
  const w = new Date(date).getUTCDay();
  const [B = "", A = ""] = [MONTHS[Number(m) - 1], DAYS[w]];
  const clock = { H, M, S, f, I: String(Number(H) % 12 || 12).padStart(2, "0"), p: Number(H) < 12 ? "AM" : "PM" };
  const calendar = { Y, y: Y.slice(2), m, d, B, b: B.slice(0, 3), A, a: A.slice(0, 3), w: String(w), F: date };
  const dayOfYear = (Date.parse(date) - Date.parse(`${Y}-01-01`)) / DAY_MS + 1;
  const days = { e: d.replace(/^0/, " "), j: String(dayOfYear).padStart(3, "0"), u: String(w || 7) };
  const joined = { D: `${m}/${d}/${calendar.y}`, R: `${H}:${M}`, T: `${H}:${M}:${S}` };
  return new Map(Object.entries({ ...calendar, ...clock, ...zones, ...days, ...joined, "%": "%" }));
}

export function formatMoment(moment: Moment, pattern: string): string {
  const parts = momentParts(moment);
  return pattern.replace(/%(-?)(.)/g, (whole, unpadded: string, letter: string) => {
    const part = parts.get(letter) ?? whole;
    return unpadded ? part.replace(/^[0 ]+(?=\d+$)/, "") : part;
  });
}
