import type { Concept, Flow, ValueType } from "../concepts/concept.js";
import { type Json, toData, toJson } from "../concepts/data.js";
import { conceptClassOf, type Facts } from "../concepts/facts/facts.js";
import { fitted } from "../concepts/facts/samples.js";
import { NATIVES } from "../concepts/natives.js";
import { limitFailure } from "../diagnostics/failure.js";
import type { Envelope } from "../dry-run/trace.js";
import type { Pipe } from "../library/model.js";
import { LIMITS } from "../limits.js";

const MOMENTS = { date: "2026-01-01", time: "12:00:00", datetime: "2026-01-01T12:00:00" };
const URLS: Readonly<Record<string, string>> = {
  Image: "https://mock.invalid/image.png",
  Document: "https://mock.invalid/document.pdf",
};

/** A placeholder that meets the facts. That of a native is the object which holds the value. */
function meeting(placeholder: Json, facts: Facts | undefined, concept?: Concept): Json {
  if (!facts) return placeholder;
  const key = concept && conceptClassOf(concept);
  if (!key) return toJson(fitted(toData(placeholder), facts));
  const fields = placeholder as Record<string, Json>;
  return { ...fields, [key]: meeting(fields[key] ?? null, facts) };
}

/** Writes the placeholders of one template. */
class Placeholders {
  private left: number = LIMITS.conceptValues;

  constructor(private readonly listSize: number) {}

  flow({ concept, multiplicity, facts }: Flow): Json {
    const one = (): Json => meeting(this.concept(concept, true), facts, concept);
    if (multiplicity === "single") return one();
    return Array.from({ length: multiplicity === "list" ? this.listSize : multiplicity }, one);
  }

  /**
   * @quirk template-omits-native-options: The reference's inputs template leaves out a native's optional fields.
   * They are the runtime's to fill. It leaves out a structure's too, which we show.
   */
  private concept(concept: Concept, isInput: boolean): Json {
    if (concept === NATIVES.Anything && !isInput) return {};
    const fields = [...concept.fields.values()].filter(
      ({ required }) => required || !isInput || concept.native === undefined,
    );
    return Object.fromEntries(
      fields.map(({ name, type, defaultValue, facts }) => {
        const url = name === "url" ? URLS[concept.native ?? ""] : undefined;
        const isPlain =
          typeof defaultValue !== "object" &&
          defaultValue !== undefined &&
          (type.kind !== "choices" || type.choices.includes(String(defaultValue)));
        const value = isPlain && typeof defaultValue !== "boolean" ? toJson(defaultValue) : this.value(type, name);
        return [name, url ?? meeting(value, facts, type.kind === "concept" ? type.concept : undefined)];
      }),
    );
  }

  private value(type: ValueType, name: string): Json {
    if (--this.left < 0) throw limitFailure("The inputs template", `${LIMITS.conceptValues} values`);
    switch (type.kind) {
      case "text":
      case "any":
        return /(?:^|_)url$/.test(name) ? `https://mock.invalid/${name}` : `${name}_value`;
      case "integer":
      case "number":
        return 1;
      case "boolean":
        return false;
      case "choices":
        return type.choices[0] ?? null;
      case "list":
        return [this.value(type.item, `${name}_item`)];
      case "dict":
        return { [`${name}_key`]: this.value(type.value, name) };
      case "concept":
        return this.concept(type.concept, false);
      default:
        return MOMENTS[type.kind];
    }
  }
}

/** An envelope with placeholders for each input of a pipe. `listSize` is for lists with no count of their own. */
export function inputsTemplate(pipe: Pipe, listSize = 1): Record<string, Envelope> {
  const placeholders = new Placeholders(listSize);
  return Object.fromEntries(
    [...pipe.inputs].map(([name, slot]) => [name, { concept: slot.concept.ref, content: placeholders.flow(slot) }]),
  );
}

/** Whether content is still the template's, or a list of nothing but that. */
export function isPlaceholder(content: unknown, { concept, facts }: Flow): boolean {
  const placeholder = JSON.stringify(new Placeholders(1).flow({ concept, facts, multiplicity: "single" }));
  const items = [content].flat();
  return (
    items.length > 0 &&
    items.every(
      (item) => JSON.stringify(item, (_, value) => (typeof value === "bigint" ? Number(value) : value)) === placeholder,
    )
  );
}
