import type { Concept, ValueType } from "../../concepts/concept.js";
import { type Json, toData, toJson } from "../../concepts/data.js";
import { breachOf, type Facts } from "../../concepts/facts/facts.js";
import { fitted } from "../../concepts/facts/samples.js";
import type { Clues, Literal } from "./clues.js";
import type { Source } from "./origins.js";

/** In a knob's path: every item of a list, how many there are, and whether an optional value is set. */
export const [ITEMS, LENGTH, PRESENCE] = ["*", "#", "?"];

/** Of the numbers near thresholds, those that are tried before any other. */
const NEAREST = 15;
const MOST_PAIRED = 4;
const LONGEST_LIST = 100;
const LONGEST_TEXT = 5000;
const DEEPEST = 8;
const DAY = 86_400_000;
const OTHER_TEXT = "other";
const FAR = 1_000_000;

/** One part of a source that may bear on a condition, with the values to try, the likeliest first. */
export interface Knob {
  readonly source: Source;
  readonly path: readonly string[];
  readonly values: readonly Json[];
}

const numbersIn = (literals: readonly Literal[]): number[] =>
  literals.flatMap((one) => (typeof one === "number" ? one : /^-?\d+(?:\.\d+)?$/.test(one) ? Number(one) : []));

/** A threshold and its neighbours come first, so that a case stands on each side of it. */
function numbersNear(marks: readonly number[], isWhole: boolean, facts: Facts | undefined): number[] {
  const near = marks.flatMap((mark) => {
    const decimals = String(mark).split(".")[1]?.length ?? 0;
    const step = isWhole || decimals === 0 ? 1 : 10 ** -(decimals + 1);
    return [mark, mark + step, mark - step].map((one) => Number(one.toFixed(Math.min(decimals + 1, 20))));
  });
  const sorted = [...new Set(marks)].sort((a, b) => a - b);
  const between = sorted.slice(1).map((mark, index) => (mark + (sorted[index] ?? 0)) / 2);
  // What solves `2 * x == 500`, and its like.
  const few = sorted.length > MOST_PAIRED ? [] : sorted;
  const solved = few.flatMap((a) => few.flatMap((b) => [a / b, a * b, a - b, a + b])).filter(Number.isFinite);
  const bounds = [facts?.lower, facts?.upper].flatMap((bound) => (bound ? Number(bound.value) : []));
  const all = [...near.slice(0, NEAREST), 0, 1, ...bounds, FAR, -FAR, ...between, ...near, 2, ...solved];
  return isWhole ? all.map(Math.floor) : all;
}

const textsIn = (literals: readonly Literal[]): string[] => literals.filter((one) => typeof one === "string");

/** An outcome such as `2-fr` is joined from several values. */
const partsOf = (keys: readonly string[]): string[] => keys.flatMap((key) => key.split(/[^\p{L}\p{N}]+/u));

function textsFor(word: string, clues: Clues): string[] {
  const { keys, filters } = clues;
  const [compared, all] = [clues.comparedWith(word), clues.literalsFor(word)];
  const unit = filters.has("wordcount") ? "a " : filters.has("length") || filters.has("count") ? "x" : undefined;
  const sizes = numbersIn(compared).filter((size) => Number.isInteger(size) && size >= 0 && size < LONGEST_TEXT);
  const sized = unit ? sizes.flatMap((size) => [unit.repeat(size), unit.repeat(size + 1)]) : [];
  const named = keys.filter((key) => key !== "True" && key !== "False");
  const likeliest = compared.length > 0 ? textsIn(compared) : named;
  return [...likeliest, OTHER_TEXT, ...sized, "", ...keys, ...textsIn(all), ...partsOf(keys), textsIn(all).join(" ")];
}

/** Words alone seldom meet a text's facts, so each is also set into a text that does. */
function textsMeeting(words: readonly string[], facts: Facts | undefined): string[] {
  const sample = facts?.sample;
  if (typeof sample !== "string") return [];
  const set = words.flatMap((word) => [
    word + sample.slice(word.length),
    sample.slice(0, Math.max(0, sample.length - word.length)) + word,
  ]);
  return [...(facts?.examples ?? []).map(String), ...set];
}

function datesFrom(literals: readonly Literal[]): string[] {
  const years = numbersIn(literals).filter((year) => Number.isInteger(year) && year > 1000 && year < 9999);
  const written = [
    ...literals.filter((one) => /^\d{4}-\d\d-\d\d/.test(String(one))),
    ...years.map((year) => `${year}-01-01`),
  ];
  const times = written.map((one) => Date.parse(String(one).slice(0, 10))).filter(Number.isFinite);
  const near = times.flatMap((time) => [time, time + DAY, time - DAY, time + 366 * DAY]);
  // A week, and then months, for an expression on the day or the season.
  const spread = [0, 1, 2, 3, 4, 5, 6, 90, 180, 270, 364].map((days) => Date.UTC(2026, 0, 1) + days * DAY);
  return [...near, 0, Date.UTC(2100, 0, 1), ...spread].map((time) => new Date(time).toISOString().slice(0, 10));
}

/** A judge picks only among its own options or levels. */
function verdictsAt({ of }: Source, path: readonly string[]): Json[] | undefined {
  if (typeof of === "string" || !("levels" in of.blueprint || "options" in of.blueprint || "questions" in of.blueprint))
    return undefined;
  const [question = "", ...rest] = path;
  const { questions } = of.blueprint;
  const answers = questions ? questions.get(question) : of.blueprint;
  const field = (questions ? rest : path).join(".");
  if (field === "choice" && answers?.options) return [...answers.options.keys()];
  return field === "level" && answers?.levels ? [...answers.levels.keys()] : undefined;
}

/** Finds the knobs of one source. */
class KnobFinder {
  readonly knobs: Knob[] = [];

  constructor(
    private readonly source: Source,
    private readonly clues: Clues,
  ) {}

  add(path: readonly string[], values: readonly Json[]): void {
    this.knobs.push({ source: this.source, path, values: [...new Set(values)] });
  }

  list(path: readonly string[], word: string): void {
    const sizes = numbersIn([...this.clues.literalsFor(word), ...this.clues.keys]).flatMap((size) => [
      size,
      size + 1,
      size - 1,
    ]);
    const fitting = sizes.filter((size) => Number.isInteger(size) && size >= 0 && size <= LONGEST_LIST);
    this.add([...path, LENGTH], [...fitting, 1, 0, 2, 3]);
  }

  concept(concept: Concept, path: readonly string[], word: string, facts?: Facts): void {
    if (path.length > DEEPEST) return;
    if (concept.fields.size === 0) this.value({ kind: "any" }, path, word);
    const fields = [...concept.fields.values()];
    for (const [index, field] of fields.entries()) {
      // A native is read as its first field.
      const isMain = index === 0 && concept.native !== undefined;
      if (!isMain && !this.clues.words.has(field.name)) continue;
      const at = [...path, field.name];
      if (!field.required && field.defaultValue === undefined) this.add([...at, PRESENCE], [true, false]);
      const name = isMain && !this.clues.words.has(field.name) ? word : field.name;
      this.value(field.type, at, name, field.facts ?? (isMain ? facts : undefined));
    }
  }

  private value(type: ValueType, path: readonly string[], word: string, facts?: Facts): void {
    if (type.kind === "concept") this.concept(type.concept, path, word, facts);
    else if (type.kind === "list") {
      this.list(path, word);
      this.value(type.item, [...path, ITEMS], word);
    } else this.plain(type, path, word, facts);
  }

  /** A dict, and a value of any type, have the keys that are read from them. */
  private plain(type: ValueType, path: readonly string[], word: string, facts: Facts | undefined): void {
    const keys = (type.kind === "dict" || type.kind === "any") && path.length <= DEEPEST ? this.clues.keysOf(word) : [];
    for (const key of keys) this.value(type.kind === "dict" ? type.value : type, [...path, key], key);
    if (type.kind === "dict" || keys.length > 0) return;
    const values = verdictsAt(this.source, path) ?? this.plainValues(type, word, facts);
    const isAllowed = (value: Json): boolean => !facts || breachOf(toData(value), facts) === undefined;
    const [first = null] = values;
    this.add(path, [...values.filter(isAllowed), toJson(fitted(toData(first), facts))]);
  }

  private plainValues(type: ValueType, word: string, facts: Facts | undefined): Json[] {
    const literals = this.clues.literalsFor(word);
    const { keys } = this.clues;
    const marks = numbersIn([...literals, ...keys, ...partsOf(keys)]);
    switch (type.kind) {
      case "boolean":
        return [true, false];
      case "choices":
        return [...literals.filter((one) => type.choices.some((choice) => choice === one)), ...type.choices];
      case "integer":
      case "number":
        return numbersNear(marks, type.kind === "integer", facts);
      case "date":
        return datesFrom(literals);
      case "datetime":
        return datesFrom(literals).flatMap((date) => [`${date}T00:00:00`, `${date}T23:59:00`]);
      case "time":
        return Array.from({ length: 24 }, (_, hour) => `${String(hour).padStart(2, "0")}:00:00`);
      case "any":
        return [...textsFor(word, this.clues).slice(0, 10), true, false, ...numbersNear(marks, false, facts)];
      default:
        return [...(facts?.choices ?? []), ...textsFor(word, this.clues), ...textsMeeting(textsIn(literals), facts)];
    }
  }
}

export function knobsOf(source: Source, clues: Clues): Knob[] {
  const { of, slot } = source;
  const finder = new KnobFinder(source, clues);
  const word = typeof of === "string" ? of : of.code;
  if (slot.presence === "optional") finder.add([PRESENCE], [true, false]);
  if (slot.multiplicity === "list") finder.list([], word);
  finder.concept(slot.concept, slot.multiplicity === "single" ? [] : [ITEMS], word, slot.facts);
  return finder.knobs;
}
