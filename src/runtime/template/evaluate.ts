import { Content } from "../concepts/data.js";
import { attributeOf, itemOf, pathOf, sliceOf } from "./access.js";
import { type Applied, type Arguments, type Expression, namesOnPath } from "./ast.js";
import { TemplateError } from "./fault.js";
import type { FilterContext } from "./filters/filter.js";
import { COMPARISONS, calculate } from "./operators.js";
import { TESTS } from "./tests.js";
import type { SilentMiss, Watcher } from "./types.js";
import {
  asKey,
  checkSize,
  describe,
  floatOf,
  Input,
  Instance,
  isDict,
  isList,
  isStream,
  isTrue,
  isTuple,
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

const SHOWING = ["format", "tag"];
const FALLBACKS = ["default", "d"];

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

  /** What was read off None, or off a list that is too short. */
  private readonly lacks = new WeakSet<Undefined>();

  constructor(
    private readonly context: FilterContext,
    private readonly watcher?: Watcher,
  ) {}

  holds(test: Expression, scope: Scope): boolean {
    const isMet = isTrue(this.value(test, scope));
    this.watcher?.tested(test, isMet);
    return isMet;
  }

  /** The value of an expression that is turned into text. */
  shown(node: Expression, scope: Scope): Value {
    const value = this.orToken(node, this.value(node, scope));
    if (value === null && node.kind !== "literal") this.watcher?.printedLack("none", node);
    else if (value instanceof Undefined && this.lacks.has(value)) this.watcher?.printedLack("blank", node);
    else this.noteObject(value, node);
    return value;
  }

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
    const result = call(positional, caller ? named.set("caller", caller) : named);
    if (node.of.kind === "attribute" && node.of.name === "format")
      this.noteWritten([...positional, ...named.values()], result, node);
    return result;
  }

  private arguments(args: Arguments, scope: Scope): [Value[], Map<string, Value>] {
    const positional = args.positional.map((node) => this.value(node, scope));
    const named = new Map([...args.named].map(([name, node]) => [name, this.value(node, scope)]));
    const more = args.spreadNamed && this.value(args.spreadNamed, scope);
    if (isDict(more)) for (const [name, value] of more) named.set(stringOf(name), value);
    else if (more !== undefined) refuse(`** needs a dict, and is given ${describe(more)}`, more);
    return [args.spread ? [...positional, ...itemsOf(this.value(args.spread, scope))] : positional, named];
  }

  private noteObject(value: Value, node: Expression): void {
    if (isStream(value)) this.watcher?.printedLack("generator", node);
    else if (value instanceof Instance && value.kind === "function") this.watcher?.printedLack("method", node);
  }

  /** Tells of a None among values that were written into a text. */
  private noteWritten(values: readonly Value[], result: Value, node: Expression): void {
    const text = unmarked(result);
    if (values.includes(null) && typeof text === "string" && text.includes("None"))
      this.watcher?.printedLack("none", node);
  }

  private orToken(node: Expression, value: Value): Value {
    const tokens = this.context.images?.byPath;
    return (value instanceof Content && tokens?.size && tokens.get(namesOnPath(node)?.join(".") ?? "")) || value;
  }

  private noted(value: Value, { start, end }: Expression): Value {
    const { name, known } = value instanceof Undefined ? value.names : {};
    if (name !== undefined && known) this.misses.set(start, { name, known, span: { start, end } });
    return value;
  }

  private partOf(whole: Value, take: (whole: Value) => Value): Value {
    const part = take(whole);
    const isLack = whole === null || isList(whole instanceof Input ? whole.stuff.content : whole);
    if (this.watcher && isLack && part instanceof Undefined && !part.names.known) this.lacks.add(part);
    return part;
  }

  private filteredValue(node: Expression & { kind: "filter" | "test" }, scope: Scope): Value {
    const own = this.value(node.of, scope);
    const given = SHOWING.includes(node.applied.name) ? this.orToken(node.of, own) : own;
    const value = this.partOf(given, () => this.filtered(given, node.applied, scope));
    const text = given === null && !FALLBACKS.includes(node.applied.name) ? unmarked(value) : undefined;
    if (typeof text === "string" && /none/i.test(text)) this.watcher?.printedLack("none", node.of);
    if (this.watcher && SHOWING.includes(node.applied.name)) this.noteObject(given, node.of);
    if (this.watcher && node.applied.name === "join") {
      const attribute = node.applied.args.named.get("attribute");
      const path = attribute?.kind === "literal" ? attribute.value : null;
      this.noteWritten(
        itemsOf(given).map((item) => pathOf(item, path)),
        value,
        node,
      );
    }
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
        return new Map(node.entries.map(([key, value]) => [asKey(of(key)), of(value)]));
      case "attribute":
        return this.noted(
          this.partOf(of(node.of), (whole) => attributeOf(whole, node.name)),
          node,
        );
      case "item":
        return this.noted(
          this.partOf(of(node.of), (whole) => itemOf(whole, of(node.key))),
          node,
        );
      case "slice":
        return sliceOf(
          of(node.of),
          node.bounds.map((bound) => bound && of(bound)),
        );
      case "call":
        return this.called(node, scope);
      case "filter":
        return this.filteredValue(node, scope);
      case "test": {
        const test = TESTS.get(node.applied.name) ?? unavailable("test", node.applied);
        return test(of(node.of), ...this.arguments(node.applied.args, scope));
      }
      case "unary": {
        const value = of(node.of);
        if (node.operator === "not") return !isTrue(value);
        const number = numberOf(value) ?? floatOf(value);
        return node.operator === "-" ? -number : number;
      }
      case "binary": {
        if (node.operator === "~") return calculate("~", this.shown(node.left, scope), this.shown(node.right, scope));
        const left = of(node.left);
        if (node.operator === "and") return isTrue(left) ? of(node.right) : left;
        if (node.operator === "or") return isTrue(left) ? left : of(node.right);
        const right = of(node.right);
        const result = calculate(node.operator, left, right);
        if (node.operator === "%") this.noteWritten(isTuple(right) ? right.items : [right], result, node);
        return result;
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
        if (this.holds(node.test, scope)) return of(node.chosen);
        return node.otherwise ? of(node.otherwise) : new Undefined("an inline 'if' with no 'else' was false");
    }
  }
}
