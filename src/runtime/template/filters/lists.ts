import { attributeOf, pathOf } from "../access.js";
import { fail } from "../fault.js";
import { calculate, equal, order } from "../operators.js";
import { joinWithin, represent, textOf } from "../print.js";
import { TESTS } from "../tests.js";
import {
  asKey,
  checkSize,
  type Dict,
  describe,
  hasLength,
  integerOf,
  isDict,
  isList,
  isTrue,
  itemsOf,
  lengthOf,
  refuse,
  Series,
  stringOf,
  tuple,
  Undefined,
  unmarked,
  type Value,
} from "../value.js";
import { type Filter, filter } from "./filter.js";

const lazy = (items: readonly Value[]): Series => new Series("lazy", items);
const stream = (items: readonly Value[]): Series => new Series("stream", items);
const orMissing = (item: Value | undefined): Value => (item === undefined ? new Undefined("the list is empty") : item);
const length = filter({}, (value) => BigInt(lengthOf(value)));
const fallBack = filter({ default_value: "", boolean: false }, (value, args) =>
  value instanceof Undefined || (isTrue(args.boolean) && !isTrue(value)) ? args.default_value : value,
);

/**
 * @quirk asynchronous-filters: The reference renders asynchronously, where only some filters can take what `map` or
 * `select` gives.
 */
function settled(value: Value): readonly Value[] {
  return value instanceof Series && value.kind === "lazy"
    ? refuse(`this filter cannot take ${describe(value)}`)
    : itemsOf(value);
}

/** `last` and `random` reach into their value, which no stream allows. */
const indexable = (value: Value): readonly Value[] =>
  value instanceof Series && !hasLength(value) ? refuse(`this filter cannot take ${describe(value)}`) : itemsOf(value);

function keyOf(item: Value, attribute: Value, caseSensitive: Value, fallback: Value = null): Value {
  if (typeof attribute === "string" && attribute.includes(",")) {
    return attribute.split(",").map((path) => keyOf(item, path, caseSensitive));
  }
  const key = unmarked(pathOf(item, attribute, fallback));
  return typeof key === "string" && !isTrue(caseSensitive) ? key.toLowerCase() : key;
}

/** To Python, 1, 1.0 and True are one key. */
const asInteger = (key: Value): Value =>
  typeof key === "boolean" || (typeof key === "number" && Number.isInteger(key)) ? BigInt(key) : key;

function sorted(items: readonly Value[], key: (item: Value) => Value, reverse: Value): Value[] {
  const sign = isTrue(reverse) ? -1 : 1;
  const keyed = items.map((item) => ({ item, key: key(item) }));
  return keyed.sort((a, b) => sign * order(a.key, b.key)).map(({ item }) => item);
}

const extreme = (reverse: boolean): Filter =>
  filter({ case_sensitive: false, attribute: null }, (value, args) =>
    orMissing(sorted(itemsOf(value), (item) => keyOf(item, args.attribute, args.case_sensitive), reverse)[0]),
  );

function selection(keeps: boolean, byAttribute: boolean): Filter {
  return (value, positional, named) => {
    const [attribute = fail("the filter needs an attribute's name"), name, ...others] = byAttribute
      ? positional
      : [null, ...positional];
    const test =
      name === undefined ? isTrue : (TESTS.get(stringOf(name)) ?? fail(`there is no test '${textOf(name)}'`));
    return lazy(
      isTrue(value) ? itemsOf(value).filter((item) => test(pathOf(item, attribute), others, named) === keeps) : [],
    );
  };
}

function entriesOf(value: Value): Series[] {
  const dict: Dict = isDict(value) ? value : refuse(`${describe(value)} is not a dict`, value);
  return [...dict].map((entry) => tuple(...entry));
}

function chunks(items: readonly Value[], sizes: readonly number[], width: number, fill: Value): Value[] {
  checkSize(sizes.length * width);
  let at = 0;
  return sizes.map((size) => {
    const chunk = items.slice(at, at + size);
    at += size;
    return fill === null ? chunk : [...chunk, ...Array<Value>(width - chunk.length).fill(fill)];
  });
}

function positive(value: Value): number {
  checkSize(integerOf(value));
  return integerOf(value) > 0 ? integerOf(value) : fail("the filter needs a count above zero");
}

export const LIST_FILTERS: Readonly<Record<string, Filter>> = {
  length,
  count: length,
  default: fallBack,
  d: fallBack,
  attr: filter({ name: undefined }, (value, { name }) =>
    // Unlike a dot, it never falls back on a dict's keys.
    attributeOf(isDict(value) ? new Map() : value, stringOf(name)),
  ),
  list: filter({}, itemsOf),
  first: filter({}, (value) => orMissing(itemsOf(value)[0])),
  last: filter({}, (value) => orMissing(indexable(value).at(-1))),
  // A dry run gives the same output each time.
  random: filter({}, (value) => orMissing(indexable(value)[0])),
  reverse: filter({}, (value) => {
    if (typeof value === "string") return [...value].reverse().join("");
    return isList(value) ? stream(value.toReversed()) : settled(value).toReversed();
  }),
  items: filter({}, (value) => stream(value instanceof Undefined ? [] : entriesOf(value))),
  join: filter({ d: "", attribute: null }, (value, { d, attribute }) =>
    joinWithin(itemsOf(value), textOf(d), (item) => textOf(pathOf(item, attribute))),
  ),
  sum: filter({ attribute: null, start: 0n }, (value, { attribute, start }) =>
    itemsOf(value).reduce<Value>((sum, item) => calculate("+", sum, pathOf(item, attribute)), start),
  ),
  min: extreme(false),
  max: extreme(true),
  sort: filter({ reverse: false, case_sensitive: false, attribute: null }, (value, args) =>
    sorted(itemsOf(value), (item) => keyOf(item, args.attribute, args.case_sensitive), args.reverse),
  ),
  dictsort: filter({ case_sensitive: false, by: "key", reverse: false }, (value, args) => {
    const at = args.by === "key" ? 0n : args.by === "value" ? 1n : fail("dictsort sorts by 'key' or by 'value'");
    return sorted(entriesOf(value), (entry) => keyOf(entry, at, args.case_sensitive), args.reverse);
  }),
  unique: filter({ case_sensitive: false, attribute: null }, (value, args) => {
    const seen = new Set<string>();
    const isNew = (item: Value): boolean => {
      const key = asKey(keyOf(item, args.attribute, args.case_sensitive));
      return seen.size < seen.add(represent(asInteger(key))).size;
    };
    return stream(itemsOf(value).filter(isNew));
  }),
  groupby: filter({ attribute: undefined, default: null, case_sensitive: false }, (value, args) => {
    const key = (item: Value, caseSensitive = args.case_sensitive): Value =>
      keyOf(item, args.attribute, caseSensitive, args.default);
    const groups: [Value, ...Value[]][] = [];
    for (const item of sorted(itemsOf(value), key, false)) {
      const last = groups.at(-1);
      if (last && equal(key(last[0]), key(item))) last.push(item);
      else groups.push([item]);
    }
    return groups.map((group) => new Series("tuple", [key(group[0], true), group], ["grouper", "list"]));
  }),
  batch: filter({ linecount: undefined, fill_with: null }, (value, args) => {
    const [items, size] = [settled(value), positive(args.linecount)];
    return stream(chunks(items, Array(Math.ceil(items.length / size)).fill(size), size, args.fill_with));
  }),
  slice: filter({ slices: undefined, fill_with: null }, (value, args) => {
    const [items, count] = [itemsOf(value), positive(args.slices)];
    const sizes = Array.from({ length: count }, (_, index) => Math.ceil((items.length - index) / count));
    // Jinja fills every slice that got no extra item, even where none did.
    return lazy(chunks(items, sizes, Math.floor(items.length / count) + 1, args.fill_with));
  }),
  select: selection(true, false),
  reject: selection(false, false),
  selectattr: selection(true, true),
  rejectattr: selection(false, true),
  map: (value, [name, ...rest], named, context) => {
    const items = isTrue(value) ? itemsOf(value) : [];
    if (name !== undefined) {
      const apply = context.filters.get(stringOf(name)) ?? fail(`there is no filter '${textOf(name)}'`);
      return lazy(items.map((item) => apply(item, rest, named, context)));
    }
    const attribute = named.get("attribute") ?? fail("map needs a filter's name or an attribute");
    const spare = [...named.keys()].find((key) => key !== "attribute" && key !== "default");
    if (spare !== undefined && items.length > 0) fail(`the filter has no argument '${spare}'`);
    return lazy(items.map((item) => pathOf(item, attribute, named.get("default"))));
  },
};
