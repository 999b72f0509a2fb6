import { Content, Moment } from "../concepts/data.js";
import { LIMITS } from "../limits.js";
import { fail, TemplateError } from "./fault.js";
import { percentFormat } from "./format.js";
import { checkDepth, escaped, textOf } from "./print.js";
import {
  asKey,
  callable,
  checkSize,
  describe,
  Input,
  Instance,
  isDict,
  isList,
  isTuple,
  itemsOf,
  Markup,
  numberOf,
  refuse,
  Series,
  Undefined,
  unmarked,
  type Value,
} from "./value.js";
import { spend } from "./work.js";

export function equal(first: Value, second: Value, depth = 0): boolean {
  checkDepth(depth);
  spend(1);
  const [a, b] = [unmarked(first), unmarked(second)];
  const [x, y] = [numberOf(a), numberOf(b)];
  if (x !== undefined && y !== undefined) return x <= y && x >= y;
  const same = (left: readonly Value[], right: readonly Value[]): boolean =>
    left.length === right.length && left.every((item, index) => equal(item, right[index] ?? null, depth + 1));
  if (isList(a) && isList(b)) return same(a, b);
  if (a instanceof Series && b instanceof Series) return same(a.items, b.items);
  if (a instanceof Moment && b instanceof Moment) return a.iso === b.iso;
  if (a instanceof Content && b instanceof Content)
    return a.concept === b.concept && equal(a.fields, b.fields, depth + 1);
  if (isDict(a) && isDict(b)) {
    return a.size === b.size && [...a].every(([key, item]) => b.has(key) && equal(item, b.get(key) ?? null, depth + 1));
  }
  return a === b || (a instanceof Undefined && b instanceof Undefined);
}

/** Below, at or above zero. Fails where Python cannot order the two. */
export function order(first: Value, second: Value): number {
  spend(1);
  const [a, b] = [unmarked(first), unmarked(second)];
  const [x, y] = [numberOf(a), numberOf(b)];
  if (x !== undefined && y !== undefined) return x < y ? -1 : x > y ? 1 : 0;
  if (typeof a === "string" && typeof b === "string") return a < b ? -1 : a > b ? 1 : 0;
  if (a instanceof Moment && b instanceof Moment && a.kind === b.kind) return order(a.iso, b.iso);
  if (!(isList(a) && isList(b)) && !(a instanceof Series && b instanceof Series)) {
    return refuse(`${describe(a)} cannot be compared with ${describe(b)}`, a, b);
  }
  const [left, right] = [itemsOf(a), itemsOf(b)];
  const at = left.findIndex((item, index) => index >= right.length || !equal(item, right[index] ?? null));
  return at < 0 || at >= right.length ? left.length - right.length : order(left[at] ?? null, right[at] ?? null);
}

function contains(holder: Value, sought: Value): boolean {
  const [within, item] = [unmarked(holder), unmarked(sought)];
  if (typeof within === "string") {
    return typeof item === "string"
      ? within.includes(item)
      : refuse(`${describe(item)} cannot be sought in text`, item);
  }
  if (within instanceof Input) {
    // @quirk input-holds-field-names: To the reference, `in` finds the names of an input's fields, and neither its
    // words nor its items.
    const { content } = within.stuff;
    return typeof item === "string" && (Array.isArray(content) ? item === "items" : content.fields.has(item));
  }
  if (within instanceof Series && within.kind === "lazy") return refuse(`'in' cannot search ${describe(within)}`);
  if (isDict(within)) asKey(item);
  return itemsOf(within).some((candidate) => equal(candidate, item));
}

export const COMPARISONS: Readonly<Record<string, (a: Value, b: Value) => boolean>> = {
  "==": (a, b) => equal(a, b),
  "!=": (a, b) => !equal(a, b),
  "<": (a, b) => order(a, b) < 0,
  "<=": (a, b) => order(a, b) <= 0,
  ">": (a, b) => order(a, b) > 0,
  ">=": (a, b) => order(a, b) >= 0,
  in: (a, b) => contains(b, a),
  "not in": (a, b) => !contains(b, a),
};

/** The decimal logarithm of its size, from its first 13 hexadecimal digits. */
function digitsOf(value: bigint): number {
  const hex = (value < 0n ? -value : value || 1n).toString(16);
  return Math.log10(Number.parseInt(hex.slice(0, 13), 16)) + Math.max(0, hex.length - 13) * Math.log10(16);
}

function checkDigits(digits: number): void {
  spend(digits / 16);
  if (digits >= LIMITS.integerDigits) {
    throw new TemplateError("limit", `a number passes the limit of ${LIMITS.integerDigits} digits`);
  }
}

function integers(operator: string, a: bigint, b: bigint): Value {
  if (operator === "+") return a + b;
  if (operator === "-") return a - b;
  if (operator === "*" || operator === "**") {
    checkDigits(operator === "*" ? digitsOf(a) + digitsOf(b) : digitsOf(a) * Number(b));
    return operator === "*" ? a * b : a ** b;
  }
  const rest = ((a % b) + b) % b;
  return operator === "%" ? rest : (a - rest) / b;
}

function power(base: number, exponent: number): number {
  if (base === 0 && exponent < 0) fail("it divides by zero");
  const result = base ** exponent;
  const overflows = Math.abs(result) === Infinity && Number.isFinite(base) && Number.isFinite(exponent);
  return overflows ? fail("a power is too large") : result;
}

function floats(operator: string, a: number, b: number): number {
  if (operator === "+") return a + b;
  if (operator === "-") return a - b;
  if (operator === "*") return a * b;
  if (operator === "**") return power(a, b);
  if (operator === "/") return a / b;
  // Python's remainder has the sign of the divisor, and its quotient follows from the remainder.
  const rest = a % b !== 0 && a < 0 !== b < 0 ? (a % b) + b : a % b;
  return operator === "//" ? Math.round((a - rest) / b) : rest || 0 * b;
}

function repeated(value: Value, times: bigint): Value | undefined {
  if (isTuple(value)) return new Series("tuple", itemsOf(repeated(value.items, times) ?? []));
  if (typeof value !== "string" && !isList(value)) return undefined;
  const count = value.length === 0 ? 0 : Math.max(0, Number(times));
  checkSize(value.length * count);
  return typeof value === "string" ? value.repeat(count) : Array.from({ length: count }, () => value).flat();
}

function joined(a: Value, b: Value): Value | undefined {
  if (typeof a === "string" && typeof b === "string") return a + b;
  if (isList(a) && isList(b)) return [...a, ...b];
  const tuples = a instanceof Series && b instanceof Series && a.kind === "tuple" && b.kind === "tuple";
  return tuples ? new Series("tuple", [...a.items, ...b.items]) : undefined;
}

function elapsed(a: Value, b: Value): Value | undefined {
  if (!(a instanceof Moment && b instanceof Moment) || a.kind !== b.kind || a.kind === "time") return undefined;
  const seconds = Math.floor((Date.parse(a.iso) - Date.parse(b.iso)) / 1000) || 0;
  const days = Math.floor(seconds / 86_400);
  const rest = seconds - days * 86_400;
  const clock = new Date(rest * 1000).toJSON().slice(11, 19).replace(/^0/, "");
  const attributes = new Map<string, Value>([
    ["days", BigInt(days)],
    ["seconds", BigInt(rest)],
    ["total_seconds", callable(() => seconds)],
  ]);
  const text = days === 0 ? clock : `${days} day${Math.abs(days) === 1 ? "" : "s"}, ${clock}`;
  return new Instance("time span", attributes, undefined, text);
}

export function calculate(operator: string, first: Value, second: Value): Value {
  if (operator === "~") return textOf(first) + textOf(second);
  const [a, b] = [unmarked(first), unmarked(second)];
  const [x, y] = [numberOf(a), numberOf(b)];
  if (x !== undefined && y !== undefined) {
    if (["/", "//", "%"].includes(operator) && Number(y) === 0) fail("it divides by zero");
    const whole = typeof x === "bigint" && typeof y === "bigint" && operator !== "/" && !(operator === "**" && y < 0n);
    return whole ? integers(operator, x, y) : floats(operator, Number(x), Number(y));
  }
  const addsToMarkup = operator === "+" && (first instanceof Markup || second instanceof Markup);
  if (addsToMarkup && typeof a === "string" && typeof b === "string")
    return new Markup(escaped(first).text + escaped(second).text);
  let result: Value | undefined;
  if (operator === "+") result = joined(a, b);
  else if (operator === "-") result = elapsed(a, b);
  else if (operator === "%" && typeof a === "string") result = percentFormat(a, b);
  else if (operator === "*" && typeof y === "bigint") result = repeated(a, y);
  else if (operator === "*" && typeof x === "bigint") result = repeated(b, x);
  return result ?? refuse(`'${operator}' cannot take ${describe(a)} and ${describe(b)}`, a, b);
}
