import { LIMITS } from "../limits.js";
import { fail } from "./fault.js";
import { argumentsFor } from "./signatures.js";
import {
  type Call,
  callable,
  checkSize,
  Instance,
  integerOf,
  isDict,
  type Named,
  pairsOf,
  stringOf,
  type Value,
} from "./value.js";

const FILLER = "Lorem ipsum dolor sit amet.\n\n";

function range(positional: readonly Value[], named: Named): Value {
  const args = argumentsFor("range()", { least: 1, most: 3 }, positional, named);
  const [start, stop] = args.length > 1 ? [integerOf(args[0]), integerOf(args[1])] : [0, integerOf(args[0])];
  const step = integerOf(args[2], 1) || fail("a range's step is zero");
  const length = Math.max(0, Math.ceil((stop - start) / step));
  if (!(length <= LIMITS.loopTurns)) fail(`a range holds more than the limit of ${LIMITS.loopTurns} numbers`);
  return Array.from({ length }, (_, index) => BigInt(start + index * step));
}

function cycler(items: readonly Value[]): Value {
  if (items.length === 0) fail("cycler() needs at least one item");
  let at = 0;
  const attributes = new Map<string, Value>([["current", items[0] ?? null]]);
  const moveTo = (next: number): Value => {
    const current = items[at] ?? null;
    at = next % items.length;
    attributes.set("current", items[at] ?? null);
    return current;
  };
  attributes
    .set(
      "next",
      callable(() => moveTo(at + 1)),
    )
    .set(
      "reset",
      callable(() => {
        moveTo(0);
        return null;
      }),
    );
  return new Instance("cycler", attributes);
}

const FUNCTIONS: Readonly<Record<string, Call>> = {
  range,
  cycler,
  dict: ([first], named) => new Map<Value, Value>([...pairsOf(first ?? []), ...named]),
  namespace: ([first], named) => {
    const given = isDict(first) ? [...first].map(([key, value]) => [stringOf(key), value] as const) : [];
    return new Instance("namespace", new Map([...given, ...named]));
  },
  joiner: (positional, named) => {
    const [separator = ", "] = argumentsFor("joiner()", { least: 0, most: 1, keywords: ["sep"] }, positional, named);
    let calls = 0;
    return callable(() => (calls++ === 0 ? "" : separator));
  },
  lipsum: ([paragraphs]) => {
    const count = Math.max(0, integerOf(paragraphs, 5));
    checkSize(count * FILLER.length);
    return FILLER.repeat(count).trimEnd();
  },
};

export const GLOBAL_NAMES: readonly string[] = Object.keys(FUNCTIONS);

export const GLOBALS: ReadonlyMap<string, Value> = new Map(
  Object.entries(FUNCTIONS).map(([name, call]) => [name, callable(call)]),
);
