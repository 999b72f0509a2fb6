import { structuredPatch } from "diff";
import type { Location } from "../../schemas/results.js";
import { toData, toJson } from "../concepts/data.js";
import { cutToFit } from "../text/json-size.js";
import type { Place } from "../text/place.js";
import { locate } from "../toml/locate.js";
import { withNulls } from "./cases.js";

const SHOWN_BYTES = 2000;
const SHORT_TEXT = 80;
/** Comparing two texts takes time with the square of their differences. */
const MOST_EDITS = 2000;

/** One thing that a case expects, and does not get. */
export interface Miss {
  readonly place: Place;
  readonly message: string;
  readonly expected: unknown;
  readonly actual: unknown;
  /** The two are whole texts, or whole lists of names, so a diff says something. */
  readonly isComparable?: boolean;
}

/** A miss as results show it. */
export interface CaseFailure {
  readonly name: string;
  readonly location: Location;
  readonly message: string;
  readonly expected: unknown;
  readonly actual: unknown;
  readonly diff?: string | undefined;
}

function shown(value: unknown): unknown {
  const { kept, isCut } = cutToFit(toJson(toData(withNulls(value))), SHOWN_BYTES);
  return isCut && typeof kept === "string" ? `${kept}…` : kept;
}

function diffOf(expected: unknown, actual: unknown): string | undefined {
  const [before, after] = [expected, actual].map((value) => (Array.isArray(value) ? value.join("\n") : value));
  if (typeof before !== "string" || typeof after !== "string") return undefined;
  if (before.length + after.length <= SHORT_TEXT && !(before + after).includes("\n")) return undefined;
  const patch = structuredPatch("", "", `${before}\n`, `${after}\n`, "", "", { context: 2, maxEditLength: MOST_EDITS });
  return patch && String(shown(patch.hunks.map(({ lines }) => lines.join("\n")).join("\n …\n")));
}

export function failureOf(name: string, { place, message, expected, actual, isComparable }: Miss): CaseFailure {
  const diff = isComparable ? diffOf(expected, actual) : undefined;
  return { name, location: locate(place), message, expected: shown(expected), actual: shown(actual), diff };
}
