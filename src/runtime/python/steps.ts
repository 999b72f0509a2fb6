import type { PythonModule } from "./module.js";
import { childrenOf, type SyntaxNode } from "./nodes.js";

export interface ImportedName {
  readonly name: string;
  readonly alias: string;
  readonly at: number;
}

export interface Import {
  readonly kind: "import";
  /** Without the dots of a relative import, which `level` counts. */
  readonly module: string;
  readonly level: number;
  /** Undefined for `import module`. */
  readonly names: readonly ImportedName[] | undefined;
  /** The name that `import module` binds. */
  readonly alias?: string;
}

export interface Read {
  readonly kind: "read";
  readonly name: string;
  /** The attribute that is read on it. */
  readonly attribute?: string;
  /** How many arguments it is given in square brackets. */
  readonly typeArguments?: number;
  /** It stands beside a `|`. */
  readonly isInUnion?: boolean;
}

/**
 * `sure`: it happens at every import. `maybe`: under a condition or a `try`. `never`: under `TYPE_CHECKING`.
 * `tried` and `fallback`: directly in the two blocks of a `try` that is sure, and has one `except`.
 */
export type Certainty = "sure" | "maybe" | "never" | "tried" | "fallback";

type Action =
  | Import
  | { readonly kind: "bind"; readonly name: string; readonly by: "def" | "class" | "other" }
  | Read
  | { readonly kind: "try" }
  | { readonly kind: "fault"; readonly fault: "stops" | "quoted_union" };

/** One thing that importing a module does to its top-level names. */
export type Step = Action & { readonly at: number; readonly certainty: Certainty };

const TYPE_CHECKING = /^(?:\w+\.)?TYPE_CHECKING$/;
const PLAIN_TYPE = /^(?:None|str|int|float|bool|list|dict)$/;
const MAIN_GUARD = /^__name__\s*==\s*["']__main__["']$/;
const EXIT = /^(?:sys\.)?exit\(/;
const TARGET_GROUPS = ["TupleExpression", "ArrayExpression", "ParenthesizedExpression"];
const BINDS_ONE = ["CapturePattern", "TypeDefinition", "DeleteStatement"];
/** The bodies of these may not run, or may fail harmlessly. */
const UNSURE = ["ForStatement", "WithStatement", "WhileStatement", "MatchStatement"];

/** The nodes between separators. */
function split(nodes: readonly SyntaxNode[], separator: string): SyntaxNode[][] {
  const groups: SyntaxNode[][] = [[]];
  for (const node of nodes) {
    if (node.name === separator) groups.push([]);
    else groups.at(-1)?.push(node);
  }
  return groups.filter((group) => group.length > 0);
}

/** The names that an assignment or a `for` gives values to. */
function targetsIn(nodes: readonly SyntaxNode[]): SyntaxNode[] {
  return nodes.flatMap((node) =>
    node.name === "VariableName" ? [node] : TARGET_GROUPS.includes(node.name) ? targetsIn(childrenOf(node)) : [],
  );
}

function loopTargets(children: readonly SyntaxNode[]): SyntaxNode[] {
  let isTarget = false;
  return targetsIn(
    children.filter(({ name }) => {
      if (name === "for" || name === "in") isTarget = name === "for";
      return isTarget;
    }),
  );
}

const isBar = (node: SyntaxNode | null, { textOf }: PythonModule): boolean =>
  node?.name === "BitOp" && textOf(node) === "|";

/** What is done with a name where it is read. */
function useOf(node: SyntaxNode, module: PythonModule): Omit<Read, "kind" | "name"> {
  const { parent, prevSibling, nextSibling: next } = node;
  if (next?.name === "Subscript") {
    const [first, ...rest] = split(
      childrenOf(next)
        .slice(1, -1)
        .filter(({ name }) => name !== "Comment"),
      ",",
    );
    return first?.[0]?.name === "TupleExpression" ? {} : { typeArguments: rest.length + 1 };
  }
  const isAssigned = parent?.parent?.name === "AssignStatement" && parent.nextSibling?.name === "AssignOp";
  if (next?.name === "." && !isAssigned) return { attribute: module.textOf(next.nextSibling) };
  return { isInUnion: isBar(prevSibling, module) || isBar(next, module) };
}

/** As `"Bill" | None`. */
function isQuotedUnion([left, operator, right]: readonly SyntaxNode[], module: PythonModule): boolean {
  const joins = (quoted?: SyntaxNode, other?: SyntaxNode): boolean =>
    quoted?.name === "String" && (other?.name === "String" || PLAIN_TYPE.test(module.textOf(other)));
  return isBar(operator ?? null, module) && (joins(left, right) || joins(right, left));
}

interface Scope {
  readonly certainty: Certainty;
  /** Names that hide the module's: a class's own, or a comprehension's. Undefined at the top level. */
  readonly locals?: Set<string>;
}

/** Follows the statements that run at import, in order. The bodies of functions do not. */
class StepReader {
  readonly steps: Step[] = [];

  constructor(private readonly module: PythonModule) {}

  private add(action: Action, { from }: SyntaxNode, { certainty }: Scope): void {
    this.steps.push({ ...action, at: from, certainty });
  }

  private bind(node: SyntaxNode, scope: Scope, by: "def" | "class" | "other" = "other"): void {
    const name = this.module.textOf(node);
    if (scope.locals) scope.locals.add(name);
    else this.add({ kind: "bind", name, by }, node, scope);
  }

  all(nodes: readonly SyntaxNode[], scope: Scope): void {
    for (const node of nodes) this.visit(node, scope);
  }

  private visit(node: SyntaxNode, scope: Scope): void {
    const { name } = node;
    const children = childrenOf(node);
    const unsure: Scope = { ...scope, certainty: scope.certainty === "never" ? "never" : "maybe" };
    if (name === "VariableName") this.read(node, scope);
    else if (name === "ImportStatement") this.imports(children, scope);
    else if (name === "AssignStatement" || name === "NamedExpression") this.assignment(children, scope);
    else if (name === "FunctionDefinition" || name === "ClassDefinition") this.definition(node, scope);
    else if (name === "IfStatement") this.branches(children, scope, unsure);
    else if (name === "Decorator") this.all([...children.slice(1, 2), ...node.getChildren("ArgList")], scope);
    else if (name === "TypeDef") this.all(this.module.defersAnnotations ? [] : children, scope);
    else if (BINDS_ONE.includes(name)) this.bind(node.getChild("VariableName") ?? node, scope);
    else if (this.stops(node)) this.add({ kind: "fault", fault: "stops" }, node, scope);
    else if (isQuotedUnion(children, this.module)) this.add({ kind: "fault", fault: "quoted_union" }, node, scope);
    else if (name === "TryStatement") this.attempt(node, scope, unsure);
    else if (name === "ConditionalExpression") {
      const [chosen = [], rest = []] = split(children, "if");
      const [test = [], other = []] = split(rest, "else");
      this.all(test, scope);
      this.all([...chosen, ...other], unsure);
    } else if (UNSURE.includes(name)) {
      for (const target of loopTargets(children)) this.bind(target, scope);
      for (const child of children) this.visit(child, child.name.endsWith("Body") ? unsure : scope);
    } else if (name !== "LambdaExpression") {
      const hidden = loopTargets(children).map(this.module.textOf);
      const inner = hidden.length > 0 ? { ...scope, locals: new Set([...(scope.locals ?? []), ...hidden]) } : scope;
      this.all(children, inner);
    }
  }

  private attempt(node: SyntaxNode, scope: Scope, unsure: Scope): void {
    const [tried, fallback] = node.getChildren("Body");
    const isPlain = scope.certainty === "sure" && node.getChildren("except").length === 1;
    if (isPlain) this.add({ kind: "try" }, node, scope);
    for (const child of childrenOf(node)) {
      const certainty = child.from === tried?.from ? "tried" : child.from === fallback?.from ? "fallback" : undefined;
      this.visit(child, isPlain && certainty ? { ...scope, certainty } : unsure);
    }
  }

  private stops(node: SyntaxNode): boolean {
    if (!this.module.isReadable) return false;
    if (node.name === "ExpressionStatement") return EXIT.test(this.module.textOf(node));
    return node.name === "RaiseStatement" || node.name === "ReturnStatement";
  }

  private read(node: SyntaxNode, scope: Scope): void {
    const name = this.module.textOf(node);
    const isKeyword = node.parent?.name === "ArgList" && node.nextSibling?.name === "AssignOp";
    if (node.prevSibling?.name === "as") this.bind(node, scope);
    else if (!isKeyword && !scope.locals?.has(name))
      this.add({ kind: "read", name, ...useOf(node, this.module) }, node, scope);
  }

  private assignment(children: readonly SyntaxNode[], scope: Scope): void {
    const last = children.findLastIndex(({ name }) => name === "AssignOp");
    const left = last < 0 ? children : children.slice(0, last);
    if (last >= 0) {
      this.all(children.slice(last), scope);
      for (const target of targetsIn(left)) this.bind(target, scope);
    }
    this.all(
      left.filter(({ name }) => name === "TypeDef" || name === "MemberExpression"),
      scope,
    );
  }

  private definition(node: SyntaxNode, scope: Scope): void {
    const isClass = node.name === "ClassDefinition";
    const typeParameters = this.module.textOf(node.getChild("TypeParamList")).match(/\w+/g) ?? [];
    const inner = { ...scope, locals: new Set([...(scope.locals ?? []), ...typeParameters]) };
    const parameters = childrenOf(node.getChild("ParamList")).filter(
      ({ name, prevSibling }) => name !== "VariableName" || prevSibling?.name === "AssignOp",
    );
    const body = isClass ? node.getChildren("Body") : [];
    this.all([...parameters, ...node.getChildren("TypeDef"), ...node.getChildren("ArgList"), ...body], inner);
    const name = node.getChild("VariableName");
    if (name) this.bind(name, scope, isClass ? "class" : "def");
  }

  private branches(children: readonly SyntaxNode[], scope: Scope, unsure: Scope): void {
    const [, test, body, ...rest] = children;
    if (!test || !body) return;
    const condition = this.module.textOf(test);
    this.visit(test, scope);
    if (TYPE_CHECKING.test(condition)) this.visit(body, { ...scope, certainty: "never" });
    else if (!MAIN_GUARD.test(condition)) this.visit(body, unsure);
    this.all(rest, unsure);
  }

  private imports(children: readonly SyntaxNode[], scope: Scope): void {
    const { textOf } = this.module;
    const words = children.filter(({ name }) => !["(", ")", "Comment"].includes(name));
    const keyword = words.findIndex(({ name }) => name === "import");
    const names = split(words.slice(keyword + 1), ",").map((group) => {
      const [path = [], alias] = split(group, "as");
      const name = path.map(textOf).join("");
      return { name, alias: textOf(alias?.[0] ?? path[0]), at: path[0]?.from ?? 0 };
    });
    const [first] = words;
    if (!first) return;
    for (const { alias } of names) scope.locals?.add(alias);
    if (keyword === 0) {
      for (const { name, alias } of names)
        this.add({ kind: "import", module: name, level: 0, names: undefined, alias }, first, scope);
      return;
    }
    const source = words.slice(1, keyword).map(textOf).join("");
    const module = source.replace(/^\.+/, "");
    this.add({ kind: "import", module, level: source.length - module.length, names }, first, scope);
  }
}

const known = new WeakMap<PythonModule, readonly Step[]>();

/** None for a module with a syntax error. */
export function stepsOf(module: PythonModule): readonly Step[] {
  let steps = known.get(module);
  if (!steps) {
    const reader = new StepReader(module);
    if (!module.error) reader.all(childrenOf(module.top), { certainty: "sure" });
    steps = reader.steps;
    known.set(module, steps);
  }
  return steps;
}
