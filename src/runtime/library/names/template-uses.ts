import {
  type Applied,
  type Arguments,
  type Body,
  type Expression,
  type Macro,
  namesOf,
  type Statement,
  type Target,
} from "../../template/ast.js";
import { GLOBAL_NAMES } from "../../template/globals.js";
import type { Span } from "../../text/source.js";
import { anyOf, itemsOf, listOf, recordOf, type Shapes, UNKNOWN } from "./shapes.js";

/** Told of each name that a template reads from outside, and of each field. Both give what the name holds. */
export interface Tracer {
  /** `isLocal` says whether the template may have set a name of its own by then. */
  root(name: string, span: Span, isLocal: (name: string) => boolean): Shapes;
  field(of: Shapes, name: string, span: Span): Shapes;
}

interface Local {
  readonly since: number;
  readonly shapes: Shapes;
  /** It is not set only under an `if`. */
  readonly isCertain: boolean;
  readonly macro?: Macro | undefined;
}

class Locals {
  readonly own = new Map<string, Local>();

  constructor(readonly outer?: Locals) {}

  get(name: string): Local | undefined {
    return this.own.get(name) ?? this.outer?.get(name);
  }

  isSetBy(name: string, time: number): boolean {
    return (this.own.get(name)?.since ?? Number.POSITIVE_INFINITY) < time || !!this.outer?.isSetBy(name, time);
  }
}

/** By filter, which of its arguments names a field of the items, where it is not given by name. */
const FIELD_ARGUMENT: ReadonlyMap<string, number> = new Map(
  Object.entries({
    sum: 0,
    groupby: 0,
    selectattr: 0,
    rejectattr: 0,
    join: 1,
    min: 1,
    max: 1,
    unique: 1,
    sort: 2,
    map: -1,
  }),
);
export function fieldArgumentOf({ name, args }: Pick<Applied, "name" | "args">): Expression | undefined {
  const position = FIELD_ARGUMENT.get(name);
  return position === undefined ? undefined : (args.named.get("attribute") ?? args.positional[position]);
}

const KEEP_THE_LIST = ["list", "reverse", "sort", "unique", "select", "reject", "selectattr", "rejectattr"];
const PICK_AN_ITEM = ["first", "last", "random", "min", "max"];
/** Macros that call each other can double the work at each level. */
const MOST_MACRO_CALLS = 200;

const stringIn = (node: Expression | undefined): string | undefined =>
  node?.kind === "literal" && typeof node.value === "string" ? node.value : undefined;

/** Follows values through a template's loops, variables, filters and macros, to tell whose field each dot reads. */
class Walk {
  private time = 0;
  private macroCalls = 0;
  /** Inside a macro, which sees what is set after it too. */
  private macroDepth = 0;
  private readonly uncalled = new Map<Macro, Locals>();
  private readonly globals = new Set<string>();

  constructor(private readonly tracer: Tracer) {}

  template(body: Body): void {
    this.body(body, new Locals());
    for (const [macro, locals] of this.uncalled) this.macro(macro, locals, () => UNKNOWN);
  }

  private body(body: Body, locals: Locals): void {
    for (const statement of body) this.statement(statement, locals);
  }

  private bind(target: Target, shapes: Shapes, locals: Locals, macro?: Macro): void {
    const held = typeof target === "string" ? shapes : itemsOf(shapes);
    for (const name of namesOf(target)) {
      const since = locals.own.get(name)?.since ?? this.time++;
      locals.own.set(name, { since, shapes: held, isCertain: true, macro });
    }
  }

  private statement(node: Statement, locals: Locals): void {
    const inner = new Locals(locals);
    switch (node.kind) {
      case "print":
        this.value(node.value, locals);
        break;
      case "if":
        this.branches(node, locals);
        break;
      case "for": {
        const item = itemsOf(this.value(node.over, locals));
        this.bind(node.target, item, inner);
        this.values([node.filter], inner);
        this.bind("loop", recordOf(["previtem", "nextitem"].map((name) => [name, { shapes: item }])), inner);
        this.body(node.body, inner);
        this.body(node.otherwise, new Locals(locals));
        break;
      }
      case "set": {
        const shapes = this.value(node.value, locals);
        if (node.attribute === undefined) this.bind(node.target, shapes, locals);
        break;
      }
      case "capture":
        this.body(node.body, inner);
        for (const { args } of node.filters) this.arguments(args, locals);
        this.bind(node.target ?? [], [], locals);
        break;
      case "with":
        for (const [target, value] of node.bindings) this.bind(target, this.value(value, locals), inner);
        this.body(node.body, inner);
        break;
      case "autoescape":
        this.value(node.enabled, locals);
        this.body(node.body, inner);
        break;
      case "macro":
        this.bind(node.name, [], locals, node.macro);
        this.uncalled.set(node.macro, locals);
        break;
      case "call":
        this.value(node.call, locals);
        this.macro(node.caller, locals, () => UNKNOWN);
        break;
      case "include":
        this.value(node.file, locals);
        this.bind(node.names, UNKNOWN, locals);
    }
  }

  /** What a branch sets outlives the `if`, and is certain only where every branch sets it. */
  private branches(node: Statement & { kind: "if" }, locals: Locals): void {
    const branches = [...node.branches, [undefined, node.otherwise] as const].map(([test, body]) => {
      const branch = new Locals(locals);
      this.values([test], locals);
      this.body(body, branch);
      return branch;
    });
    for (const [name, { since, macro }] of branches.flatMap(({ own }) => [...own])) {
      const after = branches.map((branch) => branch.get(name));
      locals.own.set(name, {
        since: locals.own.get(name)?.since ?? since,
        shapes: anyOf(after.map((local) => local?.shapes ?? [])),
        isCertain: after.every((local) => local?.isCertain),
        macro,
      });
    }
  }

  private macro(macro: Macro, locals: Locals, argument: (name: string, index: number) => Shapes | undefined): void {
    const inner = new Locals(locals);
    this.macroDepth++;
    this.bind(["caller", "varargs", "kwargs"], UNKNOWN, inner);
    for (const [index, [name, fallback]] of [...macro.parameters].entries()) {
      const unset = this.values([fallback], inner);
      this.bind(name, argument(name, index) ?? unset, inner);
    }
    this.body(macro.body, inner);
    this.macroDepth--;
  }

  private values(nodes: readonly (Expression | undefined)[], locals: Locals): Shapes {
    return anyOf(nodes.map((node) => (node ? this.value(node, locals) : [])));
  }

  private arguments({ positional, named, spread, spreadNamed }: Arguments, locals: Locals): Shapes {
    return this.values([...positional, ...named.values(), spread, spreadNamed], locals);
  }

  private name(node: Expression & { kind: "name" }, locals: Locals): Shapes {
    const local = locals.get(node.name);
    if (local?.isCertain) return local.shapes;
    const time = this.macroDepth > 0 ? Number.POSITIVE_INFINITY : this.time;
    const isLocal = (name: string): boolean => locals.isSetBy(name, time) || this.globals.has(name);
    return anyOf([local?.shapes ?? [], this.tracer.root(node.name, node, isLocal)]);
  }

  /** The field that a string names, as `"owner.name"`, or the last of several, as in `"city,name"`. */
  private quotedField(of: Shapes, node: Expression | undefined): Shapes {
    const text = stringIn(node);
    if (!node || text === undefined) return of.length > 0 ? UNKNOWN : [];
    let held = of;
    for (const { 0: word, index } of text.matchAll(/[^.,]+/g)) {
      const from = text[index - 1] === "." ? held : of;
      const start = node.start + 1 + index;
      held = /^\d+$/.test(word) ? itemsOf(from) : this.tracer.field(from, word, { start, end: start + word.length });
    }
    return held;
  }

  private call({ of, args }: Expression & { kind: "call" }, locals: Locals): Shapes {
    const local = of.kind === "name" ? locals.get(of.name) : undefined;
    if (local?.macro && this.macroCalls++ < MOST_MACRO_CALLS) {
      const positional = args.positional.map((node) => this.value(node, locals));
      const named = new Map([...args.named].map(([name, node]) => [name, this.value(node, locals)]));
      const unnamed = this.values([args.spread, args.spreadNamed], locals).length > 0 ? UNKNOWN : undefined;
      this.uncalled.delete(local.macro);
      this.macro(
        local.macro,
        this.homeOf(local, locals),
        (name, index) => named.get(name) ?? positional[index] ?? unnamed,
      );
      return [];
    }
    const isGlobal = of.kind === "name" && !local && GLOBAL_NAMES.includes(of.name);
    if (isGlobal) this.globals.add(of.name);
    const subject = isGlobal ? [] : this.value(of.kind === "attribute" ? of.of : of, locals);
    const given = this.arguments(args, locals);
    if (of.kind === "attribute" && of.name === "get")
      return anyOf([this.quotedField(subject, args.positional[0]), given]);
    return isGlobal || subject.length + given.length > 0 ? UNKNOWN : [];
  }

  /** A macro sees the names around its definition, and not those around its call. */
  private homeOf(local: Local, locals: Locals): Locals {
    return locals.outer && ![...locals.own.values()].includes(local) ? this.homeOf(local, locals.outer) : locals;
  }

  private filter(of: Shapes, { name, args }: Applied, locals: Locals): Shapes {
    const given = this.arguments(args, locals);
    if (name === "attr") return this.quotedField(of, args.named.get("name") ?? args.positional[0]);
    if (name === "default" || name === "d") return anyOf([of, given]);
    const items = itemsOf(of);
    const named = fieldArgumentOf({ name, args });
    const field = named && this.quotedField(items, named);
    if (KEEP_THE_LIST.includes(name)) return listOf(items);
    if (PICK_AN_ITEM.includes(name)) return items;
    switch (name) {
      case "map":
        if (stringIn(args.positional[0]) === "attr") return listOf(this.quotedField(items, args.positional[1]));
        return listOf(field ?? (items.length > 0 ? UNKNOWN : []));
      case "sum":
        return field ?? items;
      case "groupby":
        return listOf(
          recordOf([
            ["grouper", { shapes: field ?? [] }],
            ["list", { shapes: listOf(items) }],
          ]),
        );
      case "batch":
      case "slice":
        return listOf(listOf(items));
      default:
        return (name === "items" || name === "dictsort") && of.length > 0 ? UNKNOWN : [];
    }
  }

  private value(node: Expression, locals: Locals): Shapes {
    switch (node.kind) {
      case "literal":
        return [];
      case "name":
        return this.name(node, locals);
      case "attribute":
        return this.tracer.field(this.value(node.of, locals), node.name, node);
      case "item": {
        const of = this.value(node.of, locals);
        this.value(node.key, locals);
        return stringIn(node.key) === undefined ? itemsOf(of) : this.quotedField(of, node.key);
      }
      case "slice":
        this.values(node.bounds, locals);
        return this.value(node.of, locals);
      case "list":
      case "tuple":
        return listOf(this.values(node.items, locals));
      case "dict":
        return recordOf(
          node.entries.map(([key, item], index) => [
            stringIn(key) ?? ` ${index}`,
            { shapes: this.values([key, item], locals) },
          ]),
        );
      case "call":
        return this.call(node, locals);
      case "filter":
        return this.filter(this.value(node.of, locals), node.applied, locals);
      case "test":
        this.value(node.of, locals);
        this.arguments(node.applied.args, locals);
        return [];
      case "unary":
        this.value(node.of, locals);
        return [];
      case "binary":
        return this.values([node.left, node.right], locals);
      case "compare":
        this.values([node.left, ...node.links.map(([, right]) => right)], locals);
        return [];
      case "conditional":
        this.value(node.test, locals);
        return this.values([node.chosen, node.otherwise], locals);
    }
  }
}

export const traceTemplate = (body: Body, tracer: Tracer): void => new Walk(tracer).template(body);
