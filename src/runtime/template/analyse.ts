import type { Span } from "../text/source.js";
import {
  type Applied,
  type Arguments,
  type Body,
  type Expression,
  type Macro,
  namesOf,
  type Statement,
} from "./ast.js";
import { GLOBAL_NAMES } from "./globals.js";
import { TESTS } from "./tests.js";
import type { TemplateFault, VariableRead } from "./types.js";
import { METADATA_NAMES } from "./value.js";

interface Scope {
  /** Names that the template has set for certain. */
  readonly bound: Names;
  /** Names that an enclosing test has shown to be present. */
  readonly present: ReadonlySet<string>;
  /** Under an `if`, Jinja looks a filter up only when it gets there. */
  readonly conditional: boolean;
}

/** A set that extends another without copying it. */
class Names {
  readonly own: Set<string>;

  constructor(
    private readonly outer?: Names,
    own: Iterable<string> = [],
  ) {
    this.own = new Set(own);
  }

  has(name: string): boolean {
    return this.own.has(name) || (this.outer?.has(name) ?? false);
  }
}

interface Use {
  readonly filters?: readonly string[];
  readonly partial?: boolean;
  /** A presence test may name an absent value. */
  readonly tested?: boolean;
  readonly called?: boolean;
}

const PRESENCE_TESTS = ["defined", "undefined", "none"];

const inner = (scope: Scope, names: Iterable<string> = []): Scope => ({
  ...scope,
  bound: new Names(scope.bound, names),
  conditional: false,
});

/** The names that are present wherever the test holds. */
function shownBy(test: Expression): string[] {
  if (test.kind === "name") return [test.name];
  if (test.kind === "test" && test.applied.name === "defined" && test.of.kind === "name") return [test.of.name];
  return test.kind === "binary" && test.operator === "and" ? [...shownBy(test.left), ...shownBy(test.right)] : [];
}

const under = (scope: Scope, test?: Expression): Scope => ({
  bound: scope.bound,
  present: test ? new Set([...scope.present, ...shownBy(test)]) : scope.present,
  conditional: true,
});

/** Finds what a template reads, by Jinja's scoping, and the faults that show without rendering it. */
class Analysis {
  readonly reads: VariableRead[] = [];
  readonly faults: TemplateFault[] = [];
  /** A macro sees the names that are set after it, so its body is read last. */
  readonly postponed: (() => void)[] = [];

  constructor(private readonly filters: ReadonlyMap<string, unknown>) {}

  body(body: Body, scope: Scope): void {
    for (const statement of body) this.statement(statement, scope);
  }

  private statement(node: Statement, scope: Scope): void {
    const bind = (names: readonly string[]): void => {
      for (const name of names) scope.bound.own.add(name);
    };
    switch (node.kind) {
      case "print":
        this.expression(node.value, scope);
        break;
      case "if":
        bind(this.branches(node, scope));
        break;
      case "for":
        this.expression(node.over, scope);
        if (node.filter) this.expression(node.filter, inner(scope, namesOf(node.target)));
        this.body(node.body, inner(scope, [...namesOf(node.target), "loop"]));
        this.body(node.otherwise, inner(scope));
        break;
      case "set":
        this.expression(node.value, scope);
        if (node.attribute === undefined) bind(namesOf(node.target));
        break;
      case "capture":
        this.body(node.body, inner(scope));
        for (const filter of node.filters) this.applied("filter", filter, scope);
        bind(namesOf(node.target ?? []));
        break;
      case "with":
        for (const [, value] of node.bindings) this.expression(value, scope);
        this.body(
          node.body,
          inner(
            scope,
            node.bindings.flatMap(([target]) => namesOf(target)),
          ),
        );
        break;
      case "autoescape":
        this.expression(node.enabled, scope);
        this.body(node.body, inner(scope));
        break;
      case "macro":
        bind([node.name]);
        this.postponed.push(() => this.macro(node.macro, scope));
        break;
      case "call":
        this.expression(node.call, scope);
        this.macro(node.caller, scope);
        break;
      case "include":
        this.expression(node.file, scope);
        bind(node.names);
    }
  }

  /** Gives the names that every branch sets. */
  private branches(node: Statement & { kind: "if" }, scope: Scope): string[] {
    const setBy = (body: Body, test?: Expression): Set<string> => {
      if (test) this.test(test, under(scope));
      const branch = { ...under(scope, test), bound: new Names(scope.bound) };
      this.body(body, branch);
      return branch.bound.own;
    };
    const sets = node.branches.map(([test, body]) => setBy(body, test));
    return [...setBy(node.otherwise)].filter((name) => sets.every((set) => set.has(name)));
  }

  private macro({ parameters, body }: Macro, scope: Scope): void {
    const own = inner(scope, [...parameters.keys(), "caller", "varargs", "kwargs"]);
    for (const fallback of parameters.values()) if (fallback) this.expression(fallback, own);
    this.body(body, own);
  }

  private test(node: Expression, scope: Scope): void {
    if (node.kind === "unary" && node.operator === "not") this.test(node.of, scope);
    else if (node.kind === "binary" && (node.operator === "and" || node.operator === "or")) {
      this.test(node.left, scope);
      this.test(node.right, node.operator === "and" ? under(scope, node.left) : scope);
    } else if (node.kind === "test" && PRESENCE_TESTS.includes(node.applied.name)) {
      this.expression(node.of, scope, { tested: true });
    } else this.expression(node, scope, { tested: true });
  }

  private applied(kind: "filter" | "test", { name, args, start, end }: Applied, scope: Scope): void {
    const known = kind === "filter" ? this.filters : TESTS;
    if (!known.has(name)) {
      const reason = `there is no ${kind} '${name}' in a template of this kind`;
      const { conditional } = scope;
      this.faults.push({
        kind: "unavailable",
        reason,
        span: { start, end },
        name,
        known: [...known.keys()],
        conditional,
      });
    }
    this.arguments(args, scope);
  }

  private arguments({ positional, named, spread, spreadNamed }: Arguments, scope: Scope): void {
    this.each([...positional, ...named.values(), spread, spreadNamed], scope);
  }

  private each(nodes: readonly (Expression | undefined)[], scope: Scope): void {
    for (const node of nodes) if (node) this.expression(node, scope);
  }

  private path(node: Expression, scope: Scope, use: Use): void {
    const attributes: string[] = [];
    let root = node;
    for (; root.kind === "attribute"; root = root.of) {
      attributes.unshift(root.name);
      if (root.name.startsWith("_") && !METADATA_NAMES.includes(root.name)) this.privateName(root.name, root);
    }
    if (root.kind !== "name") {
      this.expression(root, scope, { partial: true });
      return;
    }
    const { name, start, end } = root;
    const isGlobalCall = use.called && attributes.length === 0 && GLOBAL_NAMES.includes(name);
    if (scope.bound.has(name) || isGlobalCall) return;
    const guarded = scope.present.has(name) || (use.tested === true && attributes.length === 0);
    const { filters = [], partial = false } = use;
    this.reads.push({ path: [name, ...attributes], span: { start, end }, guarded, filters, whole: !partial });
  }

  private privateName(name: string, { start, end }: Span): void {
    const reason = `'${name}' starts with an underscore, which marks the runtime's own names`;
    this.faults.push({ kind: "private_name", reason, span: { start, end }, name });
  }

  private expression(node: Expression, scope: Scope, use: Use = {}): void {
    switch (node.kind) {
      case "name":
      case "attribute":
        this.path(node, scope, use);
        break;
      case "list":
      case "tuple":
        this.each(node.items, scope);
        break;
      case "dict":
        this.each(node.entries.flat(), scope);
        break;
      case "item":
        this.expression(node.of, scope, { partial: use.partial });
        this.expression(node.key, scope);
        break;
      case "slice":
        this.each([node.of, ...node.bounds], scope);
        break;
      case "call":
        this.expression(node.of, scope, { called: true });
        this.arguments(node.args, scope);
        break;
      case "filter":
      case "test": {
        const filters = node.kind === "filter" ? [node.applied.name, ...(use.filters ?? [])] : [];
        this.expression(node.of, scope, { filters, partial: use.partial });
        this.applied(node.kind, node.applied, scope);
        break;
      }
      case "unary":
        this.expression(node.of, scope);
        break;
      case "binary":
        this.each([node.left, node.right], scope);
        break;
      case "compare":
        this.each([node.left, ...node.links.map(([, right]) => right)], scope);
        break;
      case "conditional":
        this.test(node.test, under(scope));
        this.expression(node.chosen, under(scope, node.test));
        this.each([node.otherwise], under(scope));
    }
  }
}

export function analyse(body: Body, filters: ReadonlyMap<string, unknown>): Pick<Analysis, "reads" | "faults"> {
  const analysis = new Analysis(filters);
  analysis.body(body, { bound: new Names(), present: new Set(), conditional: false });
  for (const read of analysis.postponed) read();
  return analysis;
}
