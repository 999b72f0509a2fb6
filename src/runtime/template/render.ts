import { LIMITS } from "../limits.js";
import type { Body, Macro, Statement, Target } from "./ast.js";
import { type Evaluator, Scope } from "./evaluate.js";
import { fail, TemplateError } from "./fault.js";
import { equal } from "./operators.js";
import { checkDepth, escaped, joinWithin, textOf } from "./print.js";
import { type Call, callable, Instance, isTrue, itemsOf, Markup, Series, Undefined, type Value } from "./value.js";
import { spend } from "./work.js";

function assign(target: Target, value: Value, scope: Scope): void {
  if (typeof target === "string") {
    scope.names.set(target, value);
    return;
  }
  const items = itemsOf(value);
  if (items.length !== target.length) fail(`${items.length} values cannot be given to ${target.length} names`);
  for (const [index, part] of target.entries()) assign(part, items[index] ?? null, scope);
}

function loopAt(index: number, items: readonly Value[], depth: number): Map<string, Value> {
  const neighbour = (at: number): Value => (at in items ? (items[at] ?? null) : new Undefined("there is no such item"));
  return new Map<string, Value>([
    ["index", BigInt(index + 1)],
    ["index0", BigInt(index)],
    ["revindex", BigInt(items.length - index)],
    ["revindex0", BigInt(items.length - index - 1)],
    ["first", index === 0],
    ["last", index === items.length - 1],
    ["length", BigInt(items.length)],
    ["depth", BigInt(depth + 1)],
    ["depth0", BigInt(depth)],
    ["previtem", neighbour(index - 1)],
    ["nextitem", neighbour(index + 1)],
    [
      "cycle",
      callable((choices) =>
        choices.length > 0 ? (choices[index % choices.length] ?? null) : fail("cycle() needs a value"),
      ),
    ],
  ]);
}

/** Whether a macro's body names a special variable, which is how it asks Jinja for more arguments. */
const mentions = (body: Body, name: string): boolean =>
  JSON.stringify(body, (_, value) => (typeof value === "bigint" ? 0 : value)).includes(
    `"kind":"name","name":"${name}"`,
  );

/** Runs statements. */
export class Renderer {
  private turns = 0;
  private calls = 0;

  constructor(
    private readonly evaluator: Evaluator,
    private autoescape: boolean,
    private readonly strict: boolean,
  ) {}

  text(body: Body, scope: Scope): string {
    const text = joinWithin(body, "", (statement) => this.statement(statement, scope));
    spend(1 + text.length / 16);
    return text;
  }

  private printed(value: Value): string {
    if (this.strict && value instanceof Undefined) value.fail();
    const text = this.autoescape ? escaped(value).text : textOf(value);
    spend(text.length / 16);
    return text;
  }

  private marked(text: string): Value {
    return this.autoescape ? new Markup(text) : text;
  }

  private turn(): void {
    if (++this.turns > LIMITS.loopTurns) {
      throw new TemplateError("limit", `it loops more than the limit of ${LIMITS.loopTurns} turns`);
    }
  }

  private statement(node: Statement, scope: Scope): string {
    const { evaluator } = this;
    switch (node.kind) {
      case "text":
        return node.text;
      case "print":
        return this.printed(evaluator.shown(node.value, scope));
      case "if":
        return this.text(node.branches.find(([test]) => evaluator.holds(test, scope))?.[1] ?? node.otherwise, scope);
      case "for":
        return this.loop(node, evaluator.value(node.over, scope), scope, 0);
      case "set": {
        const value = evaluator.value(node.value, scope);
        const holder = typeof node.target === "string" ? scope.get(node.target) : undefined;
        if (node.attribute === undefined) assign(node.target, value, scope);
        else if (holder instanceof Instance && holder.kind === "namespace")
          holder.attributes.set(node.attribute, value);
        else throw new TemplateError("render", "only a namespace() can have a field set", node.value);
        return "";
      }
      case "capture": {
        const text = this.marked(this.text(node.body, new Scope(scope)));
        const value = node.filters.reduce((held, applied) => evaluator.filtered(held, applied, scope), text);
        if (node.target === undefined) return textOf(value);
        assign(node.target, value, scope);
        return "";
      }
      case "with": {
        const own = new Scope(scope);
        for (const [target, value] of node.bindings) assign(target, evaluator.value(value, scope), own);
        return this.text(node.body, own);
      }
      case "autoescape": {
        const before = this.autoescape;
        this.autoescape = isTrue(evaluator.value(node.enabled, scope));
        const text = this.text(node.body, new Scope(scope));
        this.autoescape = before;
        return text;
      }
      case "macro":
        scope.names.set(node.name, this.macro(node.macro, scope));
        return "";
      case "call":
        return textOf(evaluator.called(node.call, scope, this.macro(node.caller, scope)));
      case "include":
        if (node.optional) return "";
        throw new TemplateError("unavailable", "a template in a bundle cannot include or import another", node.file);
    }
  }

  private called(render: () => string): Value {
    this.turn();
    checkDepth(++this.calls);
    const text = render();
    this.calls--;
    return this.marked(text);
  }

  private loop(node: Statement & { kind: "for" }, over: Value, scope: Scope, depth: number): string {
    const scopeOf = (item: Value): Scope => {
      const own = new Scope(scope);
      assign(node.target, item, own);
      return own;
    };
    const { filter } = node;
    const again: Call = ([inner = null]) => this.called(() => this.loop(node, inner, scope, depth + 1));
    let last: Value | undefined;
    const changed = callable((values) => {
      const previous = last;
      last = values;
      return previous === undefined || !equal(previous, values);
    });
    try {
      const all = itemsOf(over);
      const items = filter ? all.filter((item) => this.evaluator.holds(filter, scopeOf(item))) : all;
      if (items.length === 0) return this.text(node.otherwise, new Scope(scope));
      return joinWithin(items.entries(), "", ([index, item]) => {
        this.turn();
        const own = scopeOf(item);
        const attributes = loopAt(index, items, depth).set("changed", changed);
        own.names.set("loop", new Instance("loop", attributes, node.recursive ? again : undefined));
        return this.text(node.body, own);
      });
    } catch (error) {
      if (error instanceof TemplateError) error.span ??= node.over;
      throw error;
    }
  }

  private macro({ parameters, body }: Macro, scope: Scope): Value {
    return callable((positional, named) => {
      const own = new Scope(scope);
      const more = positional.slice(parameters.size);
      const others = new Map([...named].filter(([name]) => !parameters.has(name) && name !== "caller"));
      if (more.length > 0 && !mentions(body, "varargs")) fail(`the macro takes at most ${parameters.size} arguments`);
      if (others.size > 0 && !mentions(body, "kwargs")) fail(`the macro has no parameter '${[...others.keys()][0]}'`);
      own.names.set("varargs", new Series("tuple", more)).set("kwargs", others);
      own.names.set("caller", named.get("caller") ?? new Undefined("the macro was not used with 'call'"));
      return this.called(() => {
        for (const [index, [name, fallback]] of [...parameters].entries()) {
          const given = index < positional.length ? positional[index] : named.get(name);
          const unset = () =>
            fallback ? this.evaluator.value(fallback, own) : new Undefined(`'${name}' was not given`);
          own.names.set(name, given === undefined ? unset() : given);
        }
        return this.text(body, own);
      });
    });
  }
}
