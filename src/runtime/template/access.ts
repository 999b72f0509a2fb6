import { Content, type Data, isContents } from "../concepts/data.js";
import { classNameOf } from "../concepts/writing.js";
import { fail, TemplateError } from "./fault.js";
import { builtInAttribute, refusedMethod } from "./methods.js";
import { represent } from "./print.js";
import {
  callable,
  describe,
  hasLength,
  Input,
  Instance,
  integerOf,
  isDict,
  isTuple,
  itemsOf,
  METADATA_NAMES,
  numberOf,
  refuse,
  Series,
  Undefined,
  unmarked,
  type Value,
} from "./value.js";

/**
 * @quirk model-methods-refused: The reference's values inherit methods such as `model_dump`, which its sandbox will not
 * call.
 */
const MODEL_METHODS = ["model_dump", "model_dump_json", "model_copy", "dict", "json", "copy"];

/** A branch's list is still a whole value, which prints as an input's list does. */
function partsOf({ concept, fields }: Content): ReadonlyMap<string, Value> {
  if (concept.native !== "Composite") return fields;
  const partOf = (name: string, part: Data): Value =>
    isContents(part) && Array.isArray(part) ? new Input(name, { concept, content: part }) : part;
  return new Map([...fields].map(([name, part]) => [name, partOf(name, part)]));
}

function fieldsOf(value: Value): ReadonlyMap<string, Value> | undefined {
  if (value instanceof Content) return partsOf(value);
  if (value instanceof Instance) return value.attributes;
  if (!(value instanceof Input)) return undefined;
  const { content } = value.stuff;
  return Array.isArray(content) ? new Map([["items", content]]) : partsOf(content);
}

/**
 * @quirk input-accessors: The reference gives each input `get`, `iter_keys`, `iter_values`, `iter_items` and names such
 * as `_stuff_name`.
 */
function inputAttribute(input: Input, name: string): Value | undefined {
  const { concept, content } = input.stuff;
  const metadata = {
    _stuff_name: input.name,
    _content_class: Array.isArray(content) ? "ListContent" : classNameOf(content.concept),
    _concept_code: concept.code,
    _stuff_code: input.name,
  };
  const fields = new Map<string, Value>([...(fieldsOf(input) ?? []), ...Object.entries(metadata)]);
  switch (name) {
    case "get":
      return callable(([key, ...more], named) => {
        // @quirk get-default-by-name: An input's `get` takes its fallback only as `default=`.
        if (more.length > 0) fail("an input's get() takes its fallback only by name, as get('key', default='…')");
        const found = typeof key === "string" && fields.has(key);
        return found ? attributeOf(input, key) : (named.get("default") ?? null);
      });
    case "iter_keys":
      return callable(() => new Series("view", [...fields.keys()]));
    case "iter_values":
      return callable(() => new Series("view", [...fields.values()]));
    case "iter_items":
      return callable(
        () =>
          new Series(
            "view",
            [...fields].map((entry) => new Series("tuple", entry)),
          ),
      );
    default:
      return fields.get(name);
  }
}

function lookUp(value: Value, name: string): Value | undefined {
  const fields = fieldsOf(value);
  if (fields?.has(name)) return fields.get(name);
  if (value instanceof Input) return inputAttribute(value, name);
  if (value instanceof Content) return MODEL_METHODS.includes(name) ? refusedMethod(name) : undefined;
  if (value instanceof Series && value.names.includes(name)) return value.items[value.names.indexOf(name)];
  return builtInAttribute(value, name) ?? (isDict(value) ? value.get(name) : undefined);
}

function missingField(value: Value, name: string): Undefined {
  const isListInput = value instanceof Input && Array.isArray(value.stuff.content);
  const advice = isListInput ? "; loop over it to read its items' fields" : "";
  const known = isListInput ? [] : fieldsOf(value)?.keys();
  return new Undefined(`${describe(value)} has no field '${name}'${advice}`, { name, known: known && [...known] });
}

/** `value.name` */
export function attributeOf(given: Value, name: string): Value {
  const value = unmarked(given);
  if (value instanceof Undefined) value.fail();
  const found = lookUp(value, name);
  return found === undefined ? missingField(value, name) : found;
}

const isIndexed = (value: Value): boolean =>
  hasLength(value) && !isDict(value) && !(value instanceof Series && value.kind !== "tuple");

/** `value[key]` */
export function itemOf(given: Value, givenKey: Value): Value {
  const [value, key] = [unmarked(given), unmarked(givenKey)];
  if (value instanceof Undefined) value.fail();
  if (isDict(value) && value.has(key)) return value.get(key) ?? null;
  if (typeof key === "string") {
    if (key.startsWith("_") && !METADATA_NAMES.includes(key) && !isDict(value)) {
      throw new TemplateError("refused", `the sandbox does not let a template read '${key}'`);
    }
    return attributeOf(value, key);
  }
  const items = typeof numberOf(key) === "bigint" && isIndexed(value) ? itemsOf(value) : undefined;
  const item = items?.at(Number(key));
  const size = items ? `, as it holds ${items.length}` : "";
  return item === undefined ? new Undefined(`${describe(value)} has no item ${represent(key)}${size}`) : item;
}

/** `value[start:stop:step]` */
export function sliceOf(given: Value, [start, stop, stride]: readonly (Value | undefined)[]): Value {
  const value = unmarked(given);
  if (value instanceof Undefined || !isIndexed(value)) refuse(`${describe(value)} cannot be sliced`, value);
  const items = itemsOf(value);
  const step = integerOf(stride, 1) || fail("a slice's step is zero");
  const [lowest, highest] = step > 0 ? [0, items.length] : [-1, items.length - 1];
  const place = (bound: Value | undefined, fallback: number): number => {
    if (bound === undefined || bound === null) return fallback;
    const index = integerOf(bound);
    return Math.min(highest, Math.max(lowest, index < 0 ? index + items.length : index));
  };
  const end = place(stop, step > 0 ? highest : lowest);
  const taken: Value[] = [];
  for (let at = place(start, step > 0 ? lowest : highest); step > 0 ? at < end : at > end; at += step) {
    taken.push(items[at] ?? null);
  }
  if (typeof value === "string") return taken.join("");
  return isTuple(value) ? new Series("tuple", taken) : taken;
}

/** The value at a dotted path, as the `attribute` argument of a filter names it. `fallback` stands in at each step. */
export function pathOf(value: Value, path: Value, fallback: Value = null): Value {
  const step = (held: Value, key: Value): Value => {
    const item = itemOf(held, key);
    return item instanceof Undefined ? (fallback ?? item) : item;
  };
  if (typeof path !== "string") return path === null ? value : step(value, path);
  return path.split(".").reduce<Value>((held, part) => step(held, /^\d{1,9}$/.test(part) ? BigInt(part) : part), value);
}
