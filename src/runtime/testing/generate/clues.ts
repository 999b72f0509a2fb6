import { constructFields } from "../../../schemas/pipes/compose.js";
import type { Pipe } from "../../library/model.js";
import type { Expression } from "../../template/ast.js";
import { branchesOf } from "../outcomes.js";

export type Literal = string | number;

const isExpression = (node: object): node is Expression => "kind" in node && "start" in node;

/** Every expression under a part of a syntax tree, the outer ones first. */
function* expressionsIn(node: unknown): Generator<Expression> {
  if (typeof node !== "object" || node === null) return;
  if (isExpression(node)) yield node;
  for (const part of node instanceof Map ? node.values() : Object.values(node)) yield* expressionsIn(part);
}

function literalOf(node: Expression | undefined): Literal | undefined {
  if (node?.kind === "unary" && node.operator === "-") {
    const inner = literalOf(node.of);
    return typeof inner === "number" ? -inner : undefined;
  }
  if (node?.kind !== "literal") return undefined;
  const { value } = node;
  return typeof value === "bigint"
    ? Number(value)
    : typeof value === "number" || typeof value === "string"
      ? value
      : undefined;
}

/** The name that an expression reads, and what it reads it from: `a.b`, `a["b"]` or `a.get("b")`. */
function readOf(node: Expression): { word: string; from?: Expression } | undefined {
  if (node.kind === "name") return { word: node.name };
  if (node.kind === "attribute") return node.name === "get" ? undefined : { word: node.name, from: node.of };
  const getter = node.kind === "call" && node.of.kind === "attribute" && node.of.name === "get" ? node.of : undefined;
  const [from, key] =
    node.kind === "item"
      ? [node.of, node.key]
      : [getter?.of, node.kind === "call" ? node.args.positional[0] : undefined];
  const word = literalOf(key);
  return from && typeof word === "string" ? { word, from } : undefined;
}

function add<Value>(sets: Map<string, Set<Value>>, word: string, values: Iterable<Value>): void {
  sets.set(word, new Set([...(sets.get(word) ?? []), ...values]));
}

/** What the templates on a value's way to a condition say of the fields that matter, and of the values worth trying. */
export class Clues {
  readonly words = new Set<string>();
  readonly filters = new Set<string>();
  /** The keys of the outcomes. */
  readonly keys: readonly string[];
  private readonly literals = new Set<Literal>();
  private readonly compared = new Map<string, Set<Literal>>();
  private readonly followers = new Map<string, Set<string>>();

  constructor(condition: Pipe, ways: Iterable<Pipe | string>) {
    this.keys = branchesOf(condition).flatMap(({ key }) => key ?? []);
    for (const way of ways) {
      if (typeof way === "string") this.addPath(way);
      else this.addPipe(way);
    }
  }

  comparedWith(word: string): Literal[] {
    return [...(this.compared.get(word) ?? [])];
  }

  /** Those that a field of this name is compared with come first. */
  literalsFor(word: string): Literal[] {
    return [...new Set([...this.comparedWith(word), ...this.literals])];
  }

  /** The keys that are read from a dict of this name. */
  keysOf(word: string): string[] {
    return [...(this.followers.get(word) ?? [])];
  }

  private addPath(path: string): void {
    for (const word of path.split(".")) this.words.add(word);
  }

  private addPipe({ templates, traits, blueprint }: Pipe): void {
    for (const [field] of constructFields(traits.construct(blueprint)))
      if (field.kind === "from") this.addPath(field.from);
    for (const node of expressionsIn(templates.map(({ template }) => template.syntax?.body))) this.addExpression(node);
  }

  private addExpression(node: Expression): void {
    const [literal, read] = [literalOf(node), readOf(node)];
    if (literal !== undefined) this.literals.add(literal);
    // A filter such as `selectattr` names a field in a string.
    if (typeof literal === "string") this.addPath(literal);
    if (node.kind === "filter") this.filters.add(node.applied.name);
    if (read) this.words.add(read.word);
    const holder = read?.from && readOf(read.from);
    if (read && holder) add(this.followers, holder.word, [read.word]);
    if (node.kind !== "compare" && node.kind !== "test") return;
    const parts = [...expressionsIn(node)];
    const literals = parts.flatMap((part) => literalOf(part) ?? []);
    for (const part of parts) add(this.compared, readOf(part)?.word ?? "", literals);
  }
}
