import { COMPARISONS, calculate, equal } from "./operators.js";
import { textOf } from "./print.js";
import { argumentsFor, NO_ARGUMENTS, ONE_ARGUMENT, type Signature } from "./signatures.js";
import {
  hasLength,
  Instance,
  isDict,
  isIterable,
  Markup,
  type Named,
  numberOf,
  Undefined,
  unmarked,
  type Value,
} from "./value.js";

export type Test = (value: Value, positional: readonly Value[], named: Named) => boolean;
type Check = (value: Value, other: Value) => boolean;

function row(name: string, signature: Signature, check: Check): [string, Test] {
  const test: Test = (value, positional, named) => {
    const [other = null] = argumentsFor(`the test '${name}'`, signature, positional, named);
    return check(value, other);
  };
  return [name, test];
}

const leaves = (value: Value, divisor: Value, rest: bigint): boolean => equal(calculate("%", value, divisor), rest);

const COMPARISON_NAMES = {
  "==": ["eq", "equalto"],
  "!=": ["ne"],
  "<": ["lt", "lessthan"],
  "<=": ["le"],
  ">": ["gt", "greaterthan"],
  ">=": ["ge"],
  in: [],
};

/** What may follow `is`. */
export const TESTS: ReadonlyMap<string, Test> = new Map([
  ...Object.entries<Check>({
    defined: (value) => !(value instanceof Undefined),
    undefined: (value) => value instanceof Undefined,
    none: (value) => value === null,
    boolean: (value) => typeof value === "boolean",
    true: (value) => value === true,
    false: (value) => value === false,
    integer: (value) => typeof value === "bigint",
    float: (value) => typeof value === "number",
    number: (value) => numberOf(value) !== undefined,
    string: (value) => typeof unmarked(value) === "string",
    escaped: (value) => value instanceof Markup,
    mapping: isDict,
    iterable: isIterable,
    sequence: hasLength,
    callable: (value) => value instanceof Instance && value.call !== undefined,
    odd: (value) => leaves(value, 2n, 1n),
    even: (value) => leaves(value, 2n, 0n),
    lower: (value) => /\p{Ll}/u.test(textOf(value)) && !/\p{Lu}/u.test(textOf(value)),
    upper: (value) => /\p{Lu}/u.test(textOf(value)) && !/\p{Ll}/u.test(textOf(value)),
  }).map(([name, check]) => row(name, NO_ARGUMENTS, check)),
  row("sameas", { ...ONE_ARGUMENT, keywords: ["other"] }, (value, other) => value === other),
  row("divisibleby", { ...ONE_ARGUMENT, keywords: ["num"] }, (value, divisor) => leaves(value, divisor, 0n)),
  ...Object.entries(COMPARISON_NAMES).flatMap(([operator, names]) =>
    [operator, ...names].map((name) => row(name, ONE_ARGUMENT, COMPARISONS[operator] as Check)),
  ),
]);
