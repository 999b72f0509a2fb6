import { LIMITS } from "../../limits.js";
import { Content, type Data } from "../data.js";
import { draws } from "../pattern/draw.js";
import { breachOf, conceptClassOf, type Facts, plainValueOf } from "./facts.js";
import { FORMATS } from "./formats.js";

const PADDING = "x";

function* integers({ lower, upper }: Facts): Generator<bigint> {
  if (lower) yield BigInt(lower.value) + (lower.isExclusive ? 1n : 0n);
  if (upper) yield BigInt(upper.value) - (upper.isExclusive ? 1n : 0n);
}

function* floats({ lower, upper }: Facts): Generator<number> {
  const [low, high] = [Number(lower?.value), Number(upper?.value)];
  const near = [low / 2 + high / 2, low, high, low + 1, high - 1, low + Math.abs(low), high - Math.abs(high)];
  yield* near.filter(Number.isFinite);
}

/** The text made as long as the facts ask, at its end or where an address can grow. */
function* resized(text: string, { minLength = 0, maxLength = Infinity, format }: Facts): Generator<string> {
  if (text.length > maxLength) yield text.slice(0, maxLength);
  if (text.length >= minLength) return;
  yield text.padEnd(minLength, PADDING);
  yield text.padStart(minLength, PADDING);
  if (format) yield text.padStart(minLength, `${PADDING.repeat(30)}.`);
}

const SHORT_SAMPLES: Readonly<Record<string, string>> = { email: "a@b.co", uri: "a:b", hostname: "a", ipv6: "::1" };

function* texts(wish: string, facts: Facts): Generator<string> {
  const { pattern, format, choices = [], minLength = 0 } = facts;
  yield* choices;
  if (minLength > LIMITS.mockCharacters) return;
  const base = format ? FORMATS[format].sample : wish;
  yield base;
  yield* resized(base, facts);
  yield SHORT_SAMPLES[format ?? ""] ?? base;
  for (const drawn of pattern ? draws(pattern, minLength) : []) {
    yield drawn;
    yield* resized(drawn, facts);
    // A pattern often pins only how an address starts or ends.
    if (format) yield* [`name${drawn}`, `name@mock${drawn}`, base + drawn, drawn + base, `${drawn}mock.invalid`];
  }
}

function* candidates(wish: Data, facts: Facts): Generator<Data> {
  yield* facts.examples ?? [];
  if (typeof wish === "string") yield* texts(wish, facts);
  else yield* [...(typeof wish === "bigint" ? integers(facts) : floats(facts)), wish];
}

/** A text, a float or an integer, as `wish` is, that meets the facts. Undefined where none is found. */
export function sampleOf(wish: Data, facts: Facts): Data | undefined {
  for (const candidate of candidates(wish, facts)) if (breachOf(candidate, facts) === undefined) return candidate;
  return undefined;
}

function withPlainValue(data: Data, value: Data): Data {
  if (!(data instanceof Content)) return value;
  return new Content(data.concept, new Map(data.fields).set(conceptClassOf(data.concept) ?? "", value));
}

/** A made-up value as it is, or changed to meet the facts. */
export function fitted<Value extends Data>(data: Value, facts: Facts | undefined): Value {
  if (!facts || breachOf(data, facts) === undefined) return data;
  return withPlainValue(data, facts.sample ?? plainValueOf(data)) as Value;
}

/** The same, but the author's first example is the better mock. */
export function exemplified<Value extends Data>(data: Value, facts: Facts | undefined): Value {
  const [example] = facts?.examples ?? [];
  return example === undefined ? fitted(data, facts) : (withPlainValue(data, example) as Value);
}
