import { type Json, toJson } from "../data.js";
import { ecmascriptOf } from "../pattern/ecmascript.js";
import type { Facts } from "./facts.js";

/** The facts that JSON Schema has keywords for. */
export function factKeywords(facts: Facts | undefined): Record<string, Json> {
  if (!facts) return {};
  const { lower, upper, minLength, maxLength, pattern, format, choices, examples } = facts;
  const keywords: Record<string, Json | undefined> = {
    [lower?.isExclusive ? "exclusiveMinimum" : "minimum"]: lower && Number(lower.value),
    [upper?.isExclusive ? "exclusiveMaximum" : "maximum"]: upper && Number(upper.value),
    minLength,
    maxLength,
    pattern: pattern && ecmascriptOf(pattern),
    format,
    enum: choices && [...choices],
    examples: examples?.map(toJson),
  };
  return Object.fromEntries(
    Object.entries(keywords).filter((entry): entry is [string, Json] => entry[1] !== undefined),
  );
}
