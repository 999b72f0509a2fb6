import type { FieldBlueprint } from "../../schemas/concept.js";
import { type Choices, choiceValues, FACT_KEYS, type FactKey, type FactsBlueprint } from "../../schemas/facts.js";
import type { TomlPath, TomlValue } from "../../schemas/toml.js";
import type { Concept, ValueType } from "../concepts/concept.js";
import { describeData } from "../concepts/conform.js";
import { type Data, Moment, toData } from "../concepts/data.js";
import { type Bound, breachOf, type Facts, type ValueClass, valueClassOf } from "../concepts/facts/facts.js";
import { FORMATS, isFormat } from "../concepts/facts/formats.js";
import { sampleOf } from "../concepts/facts/samples.js";
import { isUnit, UNITS } from "../concepts/facts/units.js";
import { readMoment } from "../concepts/moments.js";
import { PatternFault, parsePattern } from "../concepts/pattern/parse.js";
import { search } from "../concepts/pattern/search.js";
import { badFact, type FactFault, noMock } from "../diagnostics/catalogue/facts.js";
import { aheadOfRuntime } from "../diagnostics/catalogue/files.js";
import type { Report } from "../diagnostics/diagnostic.js";
import { keyWithin, within } from "../text/place.js";
import { nearestNames } from "../text/suggest.js";
import { listNames } from "../text/wording.js";
import type { Subject } from "./check-shape.js";
import type { ConceptDeclaration } from "./model.js";

// Standard 9.2, "Contract facts".

const TEXT_FACTS: readonly FactKey[] = ["min_length", "max_length", "pattern", "format"];
const AGGREGATES = ["sum", "average"];
const UNIT_FORMS = "a currency code such as EUR, 'percent', or a unit such as kg or km/h";

const classFor = (key: FactKey): ValueClass | undefined =>
  key === "examples" ? undefined : TEXT_FACTS.includes(key) ? "text" : "number";

function warnOfRuntime(keys: readonly string[], { place, report }: Pick<Subject, "place" | "report">): void {
  const ahead = { feature: `${listNames(keys)} here (9.2)`, instead: "move such facts into a description" };
  report(aheadOfRuntime.at(keyWithin(place, ...keys.slice(0, 1)), ahead));
}

/** Reads the facts of one value. They all apply to its type. */
class FactReader {
  isSound = true;
  private readonly kind: ValueType["kind"] | undefined;

  constructor(
    private readonly written: FactsBlueprint,
    private readonly type: ValueType,
    private readonly subject: Subject,
  ) {
    this.kind = type.kind === "concept" ? valueClassOf(type) : type.kind;
  }

  refuse(path: TomlPath, reason: FactFault, detail = "", suggestions: readonly string[] = []): undefined {
    const { owner, place, report } = this.subject;
    this.isSound = false;
    report(badFact.at(within(place, ...path), { owner, fact: String(path[0]), reason, detail, suggestions }));
  }

  read(fallback: TomlValue | undefined): Facts | undefined {
    const constraints: Facts = { ...this.range(), ...this.lengths(), pattern: this.pattern(), ...this.words() };
    if (!this.isSound) return undefined;
    const examples = this.written.examples?.flatMap((one, at) => this.value(one, constraints, ["examples", at]) ?? []);
    if (fallback !== undefined && typeof fallback !== "boolean") this.value(fallback, constraints, ["default_value"]);
    if (!this.isSound) return undefined;
    const facts = { ...constraints, examples };
    const { owner, place, report } = this.subject;
    const sample = sampleOf(this.kind === "text" ? "mock" : this.kind === "integer" ? 1n : 1, facts);
    if (sample === undefined) report(noMock.at(keyWithin(place), { owner }));
    return sample === undefined ? undefined : { ...facts, sample };
  }

  private bound(key: "minimum" | "maximum"): (Bound & { key: FactKey }) | undefined {
    const exclusive = `exclusive_${key}` as const;
    const isExclusive = this.written[exclusive] !== undefined;
    if (isExclusive && this.written[key] !== undefined) return this.refuse([exclusive], "both_forms", key);
    const used = isExclusive ? exclusive : key;
    const value = this.written[used];
    if (value === undefined) return undefined;
    if (!Number.isFinite(Number(value))) return this.refuse([used], "malformed", "must be a finite number");
    if (this.kind !== "integer") return { key: used, value, isExclusive };
    if (Number.isInteger(Number(value))) return { key: used, value: BigInt(value), isExclusive };
    return this.refuse([used], "malformed", "must be a whole number on an integer field");
  }

  private range(): Facts {
    const [lower, upper] = [this.bound("minimum"), this.bound("maximum")];
    if (!lower || !upper) return { lower, upper };
    const openEnds = Number(lower.isExclusive) + Number(upper.isExclusive);
    const isEmpty =
      this.kind === "integer"
        ? BigInt(upper.value) - BigInt(lower.value) < openEnds
        : lower.value > upper.value || (openEnds > 0 && lower.value >= upper.value);
    if (isEmpty) this.refuse([lower.key], "empty_range", upper.key);
    return { lower, upper };
  }

  private lengths(): Facts {
    const [minLength, maxLength] = (["min_length", "max_length"] as const).map((key) => {
      if (this.written[key] === undefined) return undefined;
      const length = Number(this.written[key]);
      const isCount = Number.isInteger(length) && length >= 0;
      return isCount ? length : this.refuse([key], "malformed", "must be a whole number from 0");
    });
    if ((minLength ?? 0) > (maxLength ?? Infinity)) this.refuse(["min_length"], "empty_range", "max_length");
    return { minLength, maxLength };
  }

  private pattern(): Facts["pattern"] {
    const pattern = this.written.pattern === undefined ? undefined : parsePattern(this.written.pattern);
    return pattern instanceof PatternFault ? this.refuse(["pattern"], "bad_pattern", pattern.problem) : pattern;
  }

  private words(): Facts {
    const { format, unit, aggregate } = this.written;
    const refuseWord = (key: FactKey, word: string, known: readonly string[], name = listNames(known, "or")) =>
      this.refuse([key], "unknown", name, nearestNames(word, known));
    if (unit !== undefined && !isUnit(unit)) refuseWord("unit", unit, UNITS, UNIT_FORMS);
    if (aggregate !== undefined && !AGGREGATES.includes(aggregate)) refuseWord("aggregate", aggregate, AGGREGATES);
    if (format === undefined || isFormat(format)) return { format, unit, aggregate };
    refuseWord("format", format, Object.keys(FORMATS));
    return {};
  }

  private typed(data: Data): Data | undefined {
    const { kind } = this;
    const isNumber = typeof data === "bigint" || (typeof data === "number" && Number.isFinite(data));
    if (kind === "text") return typeof data === "string" ? data : undefined;
    if (kind === "integer") return typeof data === "bigint" ? data : undefined;
    if (kind === "number") return isNumber ? Number(data) : undefined;
    if (!(typeof data === "string" || data instanceof Moment)) return undefined;
    if (kind === "time" || kind === "datetime") return readMoment(data, kind);
    // A Date may have a time of day as well.
    const timed = this.type.kind === "concept" ? readMoment(data, "datetime") : undefined;
    return timed ? new Moment("date", timed.iso.slice(0, 10)) : readMoment(data, "date");
  }

  /** An example or a default, if it is of the type and meets the constraints. */
  private value(written: TomlValue, constraints: Facts, path: TomlPath): Data | undefined {
    const value = this.typed(toData(written));
    const found = `, and is ${describeData(toData(written))}`;
    if (value === undefined) return this.refuse(path, "breaks_facts", `must be of type ${this.kind}${found}`);
    const { pattern, ...others } = constraints;
    const answer = pattern && typeof value === "string" ? search(pattern, value) : "found";
    if (answer === "stopped")
      return this.refuse(["pattern"], "bad_pattern", `takes too long to search in its own '${path[0]}'`);
    const breach = breachOf(value, answer === "found" ? others : constraints);
    return breach ? this.refuse(path, "breaks_facts", breach + found) : value;
  }
}

function readFacts(
  written: FactsBlueprint & { readonly default_value?: TomlValue | undefined },
  type: ValueType,
  subject: Subject,
  site: "field" | "input",
): Facts | undefined {
  const keys = FACT_KEYS.filter((key) => written[key] !== undefined);
  if (keys.length === 0 || (type.kind === "concept" && type.concept.broken)) return undefined;
  const reader = new FactReader(written, type, subject);
  const valueClass = valueClassOf(type);
  for (const key of keys) {
    const wanted = classFor(key);
    if (site === "input" && type.kind === "concept" && !valueClass) reader.refuse([key], "not_value_slot");
    else if (site === "input" && key === "aggregate") reader.refuse([key], "inapplicable", "a field, not an input");
    else if (!valueClass || (wanted && wanted !== valueClass))
      reader.refuse([key], "inapplicable", `a plain ${wanted ?? "text, number, date or time"}`);
  }
  warnOfRuntime(keys, subject);
  return reader.isSound ? reader.read(written.default_value) : undefined;
}

export const readFieldFacts = (field: FieldBlueprint, type: ValueType, subject: Subject): Facts | undefined =>
  readFacts(field, type, subject, "field");

export function readInputFacts(
  slot: FactsBlueprint & { readonly choices?: Choices | undefined },
  concept: Concept,
  subject: Subject,
): Facts | undefined {
  const type: ValueType = { kind: "concept", concept };
  if (!slot.choices) return readFacts(slot, type, subject, "input");
  const choices = choiceValues(slot.choices);
  const reader = new FactReader(slot, type, subject);
  const valueClass = concept.broken ? "text" : valueClassOf(type);
  if (valueClass !== "text") reader.refuse(["choices"], valueClass ? "inapplicable" : "not_value_slot", "a plain text");
  else if (choices.length === 0) reader.refuse(["choices"], "malformed", "must have at least one");
  readFacts(slot, { kind: "choices", choices }, subject, "input");
  warnOfRuntime(["choices"], subject);
  return reader.isSound ? { choices, sample: choices[0] } : undefined;
}

/** A concept's own unit, or else its parent's. */
export function readUnit(
  { code, place, unit }: ConceptDeclaration,
  { parent, native, broken }: Pick<Concept, "parent" | "native" | "broken">,
  report: Report,
): string | undefined {
  if (unit === undefined || broken) return parent?.unit;
  const type: ValueType = { kind: native === "Number" ? "number" : "any" };
  return readFacts({ unit }, type, { owner: `Concept '${code}'`, place, report }, "field")?.unit;
}
