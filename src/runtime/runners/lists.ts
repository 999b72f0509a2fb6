import { isTable } from "../../schemas/toml.js";
import type { Concept } from "../concepts/concept.js";
import type { Json } from "../concepts/data.js";

const isShapedAs = (value: unknown, { fields }: Concept): boolean =>
  isTable(value) && Object.keys(value).every((name) => fields.has(name));

/** Whether `{ items }` can be one value of a concept that has such a field. */
function isOneValue(items: readonly unknown[], concept: Concept): boolean {
  const type = concept.fields.get("items")?.type;
  const lacksField = [...concept.fields.values()].some(({ name, required }) => required && name !== "items");
  if (type?.kind !== "list" || lacksField) return false;
  const { item } = type;
  if (item.kind === "concept") return items.every((one) => isShapedAs(one, item.concept));
  return ["any", "dict"].includes(item.kind) || !items.some(isTable);
}

/**
 * Runners wrap a list as `{ items: […] }`, which a concept's own field of that name can be mistaken for. `isList` is
 * the word of the runner or of the pipe, where there is one.
 */
export function plainContent(content: unknown, concept: Concept | undefined, isList?: boolean): Json {
  const items = isTable(content) && Object.keys(content).join() === "items" ? content.items : undefined;
  if (!Array.isArray(items)) return (content ?? null) as Json;
  const unwraps = isList || (concept ? !isOneValue(items, concept) : isList === undefined);
  return (unwraps ? items : content) as Json;
}
