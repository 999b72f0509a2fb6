import type { Concept, ValueType } from "../concepts/concept.js";
import { type DataPath, Misfit } from "../concepts/conform.js";
import { Content, type Data, Moment } from "../concepts/data.js";
import type { Mocks } from "../concepts/mocks.js";
import { nearestNames } from "../text/suggest.js";
import { listNames } from "../text/wording.js";

/** The natives of which one plain value can stand for the whole, as their first field. */
const SHORT_NATIVES: ReadonlySet<string | undefined> = new Set([
  "Text",
  "Markdown",
  "YesNo",
  "Choice",
  "Rating",
  "Number",
]);

export const takesPlainValue = ({ native }: Concept): boolean => SHORT_NATIVES.has(native);

const isPlain = (data: Data): boolean => data !== null && (typeof data !== "object" || data instanceof Moment);

/**
 * Fills in the answers that give only some fields. An object that has all its required fields is whole, as a model's
 * would be, and its other fields stay unset. In any other object, every field that is left out is made up.
 */
export class Completion {
  /** The fields that were made up, of the objects that `whole` was asked for. */
  readonly madeUp = new Set<string>();
  isPartial = false;

  /** Unless `isStrict`, a whole object may have keys that are no field, as an input may, where none looks like a slip. */
  constructor(
    private readonly mocks: Mocks,
    private readonly isStrict: boolean,
  ) {}

  /** `own` is what the pipe made by itself, which serves before any other mock. Throws a `Misfit`. */
  whole(data: Data, concept: Concept, own: Data | undefined, path: DataPath, isNested = false): Data {
    const [first = ""] = concept.fields.keys();
    if (isPlain(data) && takesPlainValue(concept)) return new Map([[first, data]]);
    if (!(data instanceof Map) || concept.fields.size === 0) return data;

    const leftOut = [...concept.fields.values()].filter(({ name }) => !data.has(name));
    const isWhole = !leftOut.some(({ required }) => required);
    const ownFields = own instanceof Content ? own.fields : undefined;
    const fields = new Map<string, Data>();
    for (const [name, value] of data) {
      const field = concept.fields.get(name);
      if (field) fields.set(name, this.value(value, field.type, ownFields?.get(name), [...path, name]));
      else this.checkStray(name, data, concept, isWhole, path);
    }
    if (isWhole) return fields;
    this.isPartial = true;
    for (const { name } of leftOut) {
      const made = ownFields?.has(name) ? ownFields : this.mocks.content(concept).fields;
      fields.set(name, made.get(name) ?? null);
      if (!isNested) this.madeUp.add(name);
    }
    return fields;
  }

  private value(data: Data, type: ValueType, own: Data | undefined, path: DataPath): Data {
    if (type.kind === "concept") return this.whole(data, type.concept, own, path, true);
    if (type.kind === "list" && Array.isArray(data))
      return data.map((item, index) => this.value(item, type.item, undefined, [...path, index]));
    if (type.kind === "dict" && data instanceof Map)
      return new Map([...data].map(([key, item]) => [key, this.value(item, type.value, undefined, [...path, key])]));
    return data;
  }

  private checkStray(name: string, given: Map<string, Data>, concept: Concept, isWhole: boolean, path: DataPath): void {
    const unset = [...concept.fields.keys()].filter((field) => !given.has(field));
    const near = nearestNames(name, unset);
    if (isWhole && !this.isStrict && near.length === 0) return;
    const advice =
      near.length > 0 ? `is it ${listNames(near, "or")}?` : `its fields are ${listNames(concept.fields.keys())}`;
    throw new Misfit([...path, name], `is not a field of ${concept.code} (${advice})`);
  }
}
