import type { Concept } from "../concepts/concept.js";
import { contentOf } from "../concepts/conform.js";
import { Content, type Data, Moment, type Stuff } from "../concepts/data.js";
import { splitDate } from "../concepts/moments.js";
import { isDeadEnd, walkBinding } from "../concepts/paths.js";
import type { Held } from "./run.js";

/** A plain value as the native that its field derives. */
function wrapped(value: Data, concept: Concept): Content {
  if (value instanceof Content) return value;
  const parts = value instanceof Moment ? splitDate(value.iso) : undefined;
  if (parts)
    return contentOf(concept, {
      date: new Moment("date", parts.date),
      time: parts.time ? new Moment("time", parts.time) : null,
    });
  const [field = ""] = concept.fields.keys();
  return contentOf(concept, { [field]: value });
}

/** The value at a binding's path. Undefined where the value's own concept has no such path. */
export function bound(root: Stuff, segments: readonly string[]): Held | undefined {
  if (segments.length === 0) return root;
  const { content, mocked } = root;
  const flow = walkBinding(
    { concept: root.concept, multiplicity: Array.isArray(content) ? "list" : "single" },
    segments,
  );
  if (isDeadEnd(flow)) return undefined;
  let values: Data[] = [content].flat();
  for (const segment of segments) {
    const next = values.map((value) => (value instanceof Content ? value.fields.get(segment) : undefined));
    if (next.includes(undefined)) return undefined;
    values = next.flatMap((value) => value ?? []);
  }
  const { concept } = flow;
  const items = values.map((value) => wrapped(value, concept));
  const result = flow.multiplicity === "single" ? items[0] : items;
  return result ? { concept, content: result, mocked } : { absent: "declared_absent" };
}
