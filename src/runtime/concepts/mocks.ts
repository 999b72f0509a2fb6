import type { Concept, Flow, ValueType } from "./concept.js";
import { Content, type Data, Moment, type Stuff } from "./data.js";
import type { Facts } from "./facts/facts.js";
import { exemplified } from "./facts/samples.js";
import { NATIVES } from "./natives.js";

/**
 * @quirk mock-numbers: The reference's mock numbers are nearly always large and not round.
 * So are ours: 1 would pass as a boolean, and 2.0 as an integer.
 */
const INTEGER = 1234n;
const FLOAT = 1234.5;
const MOMENTS = { date: "2026-01-01", time: "12:00:00", datetime: "2026-01-01T12:00:00" };

/** The fields of natives that take only some values of their type. */
const NATIVE_VALUES: Readonly<Record<string, Data>> = {
  "Image.url": "https://mock.invalid/image.png",
  "Image.public_url": "https://mock.invalid/image.png",
  "Image.mime_type": "image/png",
  "Document.url": "https://mock.invalid/document.pdf",
  "Document.public_url": "https://mock.invalid/document.pdf",
  "Document.mime_type": "application/pdf",
  "YesNo.probability": 0.5,
  "Choice.confidence": 0.5,
  "Rating.confidence": 0.5,
  "Rating.position": 0.5,
};

/** These hold no boolean and no choice, so one mock of each serves every call, and is laid out once. */
const STEADY_NATIVES: readonly Concept[] = [NATIVES.Text, NATIVES.Document, NATIVES.Image, NATIVES.Page];
const steadyContents = new Map<Concept, Content>();

/** Makes up values that fit their concepts, the same each time. Equal mocks are one object. */
export class Mocks {
  /** The most values that a boolean or a choice made so far could have taken. */
  alternatives = 1;
  private readonly contents = new Map<Concept, Content>();
  private readonly stuffs = new Map<Concept | Facts, Map<number | undefined, Stuff>>();

  /** `variant` picks among the values of booleans and choices. `items` is the length of every list that has no count. */
  constructor(
    private readonly variant = 0,
    readonly items?: number | undefined,
  ) {}

  /** `listSize` is how many items a list with no count of its own gets, unless `items` says. */
  stuff({ concept, multiplicity, facts }: Flow, listSize: number): Stuff {
    const count =
      multiplicity === "single" ? undefined : multiplicity === "list" ? (this.items ?? listSize) : multiplicity;
    const byCount = this.stuffs.get(facts ?? concept) ?? new Map<number | undefined, Stuff>();
    let stuff = byCount.get(count);
    if (!stuff) {
      const one = facts?.choices
        ? new Content(concept, new Map([["text", this.pick(facts.choices)]]))
        : exemplified(this.content(concept), facts);
      stuff = { concept, content: count === undefined ? one : Array<Content>(count).fill(one), mocked: true };
      this.stuffs.set(facts ?? concept, byCount.set(count, stuff));
    }
    return stuff;
  }

  content(concept: Concept): Content {
    if (concept === NATIVES.Anything) return this.content(NATIVES.Text);
    const made = this.items === undefined && STEADY_NATIVES.includes(concept) ? steadyContents : this.contents;
    let content = made.get(concept);
    if (!content) {
      const fields = new Map<string, Data>();
      for (const { name, type, facts } of concept.fields.values()) {
        const label = concept.native === "Text" ? concept.code : name;
        fields.set(name, NATIVE_VALUES[`${concept.native}.${name}`] ?? exemplified(this.value(type, label), facts));
      }
      content = new Content(concept, fields);
      made.set(concept, content);
    }
    return content;
  }

  private pick<Choice extends Data>(choices: readonly Choice[]): Data {
    this.alternatives = Math.max(this.alternatives, choices.length);
    return choices[this.variant % choices.length] ?? null;
  }

  private value(type: ValueType, label: string): Data {
    switch (type.kind) {
      case "text":
      case "any":
        return `mock ${label}`;
      case "integer":
        return INTEGER;
      case "number":
        return FLOAT;
      case "boolean":
        return this.pick([true, false]);
      case "choices":
        return this.pick(type.choices);
      case "list":
        return Array<Data>(this.items ?? 1).fill(this.value(type.item, label));
      case "dict":
        return new Map([["mock_key", label === "probabilities" ? 0.5 : this.value(type.value, label)]]);
      case "concept":
        return this.content(type.concept);
      default:
        return new Moment(type.kind, MOMENTS[type.kind]);
    }
  }
}
