import { attributeOf, itemOf, sliceOf } from "./access.js";
import type { Applied, Arguments, Expression } from "./ast.js";
import { TemplateError } from "./fault.js";
import type { FilterContext } from "./filters/filter.js";
import { COMPARISONS, calculate } from "./operators.js";
import { TESTS } from "./tests.js";
import type { SilentMiss } from "./types.js";
import {
  checkSize,
  describe,
  floatOf,
  Instance,
  isDict,
  isList,
  isTrue,
  itemsOf,
  numberOf,
  refuse,
  Series,
  stringOf,
  Undefined,
  unmarked,
  type Value,
} from "./value.js";
import { spend } from "./work.js";

export class Scope {
  readonly names = new Map<string, Value>();

  constructor(private readonly outer: Pick<Scope, "get">) {}

  get(name: string): Value | undefined {
    return this.names.has(name) ? this.names.get(name) : this.outer.get(name);
  }
}

function sizeOf(given: Value): number {
  const value = given instanceof Series ? given.items : unmarked(given);
  return typeof value === "string" || isList(value) ? value.length : 0;
}

function unavailable(kind: string, { name, start, end }: Applied): never {
  throw new TemplateError("unavailable", `there is no ${kind} '${name}' in a template of this kind`, { start, end });
}

/** Gives expressions their values. */
export class Evaluator {
  /** By offset, so that a loop notes each once. */
  readonly misses = new Map<number, SilentMiss>();

  constructor(private readonly context: FilterContext) {}

  value(node: Expression, scope: Scope): Value {
    try {
      const value = this.compute(node, scope);
      if (value instanceof Undefined) value.span ??= node;
      const size = sizeOf(value);
      checkSize(size);
      spend(1 + size);
      return value;
    } catch (error) {
      if (error instanceof TemplateError) error.span ??= node;
      throw error;
    }
  }

  filtered(value: Value, applied: Applied, scope: Scope): Value {
    const apply = this.context.filters.get(applied.name) ?? unavailable("filter", applied);
    return apply(value, ...this.arguments(applied.args, scope), this.context);
  }

  called(node: Expression & { kind: "call" }, scope: Scope, caller?: Value): Value {
    const callee = this.value(node.of, scope);
    const call = (callee instanceof Instance && callee.call) || refuse(`${describe(callee)} cannot be called`, callee);
    const [positional, named] = this.arguments(node.args, scope);
    return call(positional, caller ? named.set("caller", caller) : named);
  }

  private arguments(args: Arguments, scope: Scope): [Value[], Map<string, Value>] {
    const positional = args.positional.map((node) => this.value(node, scope));
    const named = new Map([...args.named].map(([name, node]) => [name, this.value(node, scope)]));
    const more = args.spreadNamed && this.value(args.spreadNamed, scope);
    if (isDict(more)) for (const [name, value] of more) named.set(stringOf(name), value);
    return [args.spread ? [...positional, ...itemsOf(this.value(args.spread, scope))] : positional, named];
  }

  private noted(value: Value, { start, end }: Expression): Value {
    const { name, known } = value instanceof Undefined ? value.names : {};
    if (name !== undefined && known) this.misses.set(start, { name, known, span: { start, end } });
    return value;
  }

  private compute(node: Expression, scope: Scope): Value {
    const of = (inner: Expression): Value => this.value(inner, scope);
    switch (node.kind) {
      case "literal":
        return node.value;
      case "name": {
        const value = scope.get(node.name);
        return value === undefined ? new Undefined(`'${node.name}' has no value`) : value;
      }
      case "list":
        return node.items.map(of);
      case "tuple":
        return new Series("tuple", node.items.map(of));
      case "dict":
        return new Map(node.entries.map(([key, value]) => [unmarked(of(key)), of(value)]));
      case "attribute":
        return this.noted(attributeOf(of(node.of), node.name), node);
      case "item":
        return this.noted(itemOf(of(node.of), of(node.key)), node);
      case "slice":
        return sliceOf(
          of(node.of),
          node.bounds.map((bound) => bound && of(bound)),
        );
      case "call":
        return this.called(node, scope);
      case "filter":
        return this.filtered(of(node.of), node.applied, scope);
      case "test": {
        const test = TESTS.get(node.applied.name) ?? unavailable("test", node.applied);
        return test(of(node.of), this.arguments(node.applied.args, scope)[0][0] ?? null);
      }
      case "unary": {
        const value = of(node.of);
        if (node.operator === "not") return !isTrue(value);
        const number = numberOf(value) ?? floatOf(value);
        return node.operator === "-" ? -number : number;
      }
      case "binary": {
        const left = of(node.left);
        if (node.operator === "and") return isTrue(left) ? of(node.right) : left;
        if (node.operator === "or") return isTrue(left) ? left : of(node.right);
        return calculate(node.operator, left, of(node.right));
      }
      case "compare": {
        let left = of(node.left);
        return node.links.every(([operator, next]) => {
          const previous = left;
          left = of(next);
          return COMPARISONS[operator]?.(previous, left);
        });
      }
      case "conditional":
        if (isTrue(of(node.test))) return of(node.chosen);
        return node.otherwise ? of(node.otherwise) : new Undefined("an inline 'if' with no 'else' was false");
    }
  }
}
