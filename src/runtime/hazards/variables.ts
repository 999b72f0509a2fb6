import type { Multiplicity } from "../../schemas/names.js";
import type { Answers } from "../../schemas/pipes/judge.js";
import type { Concept, Field, Slot, ValueType } from "../concepts/concept.js";
import type { Data } from "../concepts/data.js";
import { breachOf, type Facts } from "../concepts/facts/facts.js";
import type { Pipe } from "../library/model.js";
import type { Clues } from "./clues.js";

/** Where values come from that the method does not decide: an input, or the answer of a model or a function. */
export class Source {
  private readonly variables = new Map<string, Variable>();

  private asked: Multiplicity | undefined;

  constructor(
    readonly pipe: Pipe,
    /** Undefined for the pipe's answer. */
    readonly input: string | undefined,
  ) {}

  get slot(): Slot {
    return (this.input !== undefined && this.pipe.inputs.get(this.input)) || this.pipe.output;
  }

  get multiplicity(): Multiplicity {
    return this.asked ?? this.slot.multiplicity;
  }

  /** A step may ask for another count than the pipe declares. One answer serves every call, so a fixed count stands. */
  askFor(multiplicity: Multiplicity): void {
    if (this.asked === undefined || this.asked === "list") this.asked = multiplicity;
  }

  /** The same object each time. With no path, it is the whole value: whether it is there, and how long a list it is. */
  variable(path: readonly string[], field?: Field, holder?: Concept): Variable {
    const key = path.join(".");
    const variable = this.variables.get(key) ?? { source: this, path, key, field, holder };
    this.variables.set(key, variable);
    return variable;
  }
}

/** One part of a source that can be otherwise. The items of a list are all alike, so a path has no index. */
export interface Variable {
  readonly source: Source;
  readonly path: readonly string[];
  readonly key: string;
  readonly field: Field | undefined;
  /** The concept that has the field. */
  readonly holder: Concept | undefined;
}

/** A list of this many items. */
export class Length {
  constructor(readonly items: number) {}
}

/** Null is a field that is not set, or an input that is not given. */
export type Setting = Data | Length;

/** The fields of natives that a model or a caller chooses. The runtime fills in the others. */
const CHOSEN_FIELDS = [
  "Text.text",
  "Markdown.text",
  "Number.number",
  "YesNo.yes_no",
  "Choice.choice",
  "Rating.level",
  "Date.time",
  "JSON.json_obj",
  "SearchResult.sources",
];
/** A language model or a caller chooses these too. Whether a judge or a search fills them in is its own affair. */
const WRITTEN_FIELDS = [
  "YesNo.probability",
  "Choice.confidence",
  "Choice.probabilities",
  "Rating.label",
  "Rating.confidence",
  "Rating.probabilities",
  "Rating.position",
  "Html.css_class",
  "Document.title",
  "Document.snippet",
  "Image.caption",
];
const EMPTY_DICT: Data = new Map();
const LONGEST_LIST = 12;

/** The options or levels of the question that a judge's verdict answers. */
export function questionOf({ source: { pipe, input }, path }: Variable): Answers | undefined {
  if (input !== undefined || pipe.traits.modelType !== "judgment") return undefined;
  const asked = pipe.blueprint as Answers & { questions?: ReadonlyMap<string, Answers> };
  return asked.questions ? asked.questions.get(path[0] ?? "") : asked;
}

/** An input's facts are about the one field of its native. */
const factsOf = ({ source, path, field }: Variable): Facts | undefined =>
  field?.facts ?? (path.length === 1 && source.slot.concept.native ? source.slot.facts : undefined);

/** All the values that it can have, where they are few. */
export function choicesOf(variable: Variable): readonly Data[] | undefined {
  const { field } = variable;
  const type = field?.type.kind === "list" ? field.type.item : field?.type;
  if (type?.kind === "boolean") return [true, false];
  if (type?.kind === "choices") return type.choices;
  const { options, levels } = questionOf(variable) ?? {};
  if (field?.name === "choice" && options) return [...options.keys()];
  if (field?.name === "level" && levels) return levels.map((_, level) => BigInt(level));
  return factsOf(variable)?.choices;
}

function lengthsFor({ computes, orders, numbers }: Clues, least: number): Length[] {
  const near = numbers
    .flatMap((count) => [count, count + 1])
    .filter((count) => Number.isInteger(count) && count > 0 && count <= LONGEST_LIST);
  return [...new Set([least, ...(computes ? [1, ...near] : []), ...(orders ? [2] : [])])].map(
    (items) => new Length(items),
  );
}

/** Nought, an uneven number, each side of what it is compared with, and its own bounds. */
function numbersFor(isWhole: boolean, { numbers }: Clues, facts: Facts | undefined): Data[] {
  const bounds = [facts?.lower, facts?.upper].flatMap((bound) => (bound ? [Number(bound.value)] : []));
  const beside = (value: number): number[] =>
    isWhole ? [value - 1, value, value + 1].map(Math.round) : [value - 0.01, value, value + 0.01];
  const values = [...new Set([0, isWhole ? 7 : 2.5, ...[...numbers, ...bounds].flatMap(beside)])];
  return values.map((value) => (isWhole ? BigInt(value) : Number(value.toPrecision(12))));
}

function valuesFor(variable: Variable, type: ValueType, clues: Clues): readonly Data[] {
  const choices = choicesOf(variable);
  if (choices) return choices;
  const facts = factsOf(variable);
  const wishes =
    type.kind === "text"
      ? clues.texts
      : type.kind === "integer" || type.kind === "number"
        ? numbersFor(type.kind === "integer", clues, facts)
        : [];
  return wishes.filter((value) => !facts || breachOf(value, facts) === undefined);
}

function wholeSettings({ pipe, input, slot, multiplicity }: Source, clues: Clues): Setting[] {
  if (multiplicity !== "list") return input !== undefined && slot.presence === "optional" ? [null] : [];
  // A document has at least one page.
  return lengthsFor(clues, input === undefined && pipe.traits.modelType === "extract" ? 1 : 0);
}

/** What is worth trying for a variable that a pipe has read, the poorest first. `isPassedOn`: the pipe's text may go on to decide something. */
export function settingsFor(variable: Variable, clues: Clues, isPassedOn: boolean): Setting[] {
  const { source, field, holder } = variable;
  if (!field || !holder) return wholeSettings(source, clues);
  const name = `${holder.native}.${field.name}`;
  const isWritten = source.input !== undefined || source.pipe.traits.modelType === "llm";
  const isChosen =
    holder.native === undefined || CHOSEN_FIELDS.includes(name) || (isWritten && WRITTEN_FIELDS.includes(name));
  if (!isChosen || (source.input === undefined && source.pipe.traits.modelType === "extract")) return [];
  const { type, required, defaultValue } = field;
  const mayBeUnset = !required && defaultValue === undefined && holder.native !== "SearchResult";
  const item = type.kind === "list" ? type.item : type;
  const matters = clues.computes || (isPassedOn && choicesOf(variable) !== undefined);
  return [
    ...(mayBeUnset ? [null] : []),
    ...(type.kind === "list" ? lengthsFor(clues, 0) : []),
    ...(type.kind === "dict" && clues.computes ? [EMPTY_DICT] : []),
    ...(matters ? valuesFor(variable, item, clues) : []),
  ];
}
