import type { Span } from "../text/source.js";

export interface Arguments {
  readonly positional: readonly Expression[];
  readonly named: ReadonlyMap<string, Expression>;
  readonly spread?: Expression | undefined;
  readonly spreadNamed?: Expression | undefined;
}

export interface Applied extends Span {
  readonly name: string;
  readonly args: Arguments;
}

type Optional = Expression | undefined;

export type ExpressionForm =
  | { kind: "literal"; value: null | boolean | bigint | number | string }
  | { kind: "name"; name: string }
  | { kind: "list" | "tuple"; items: Expression[] }
  | { kind: "dict"; entries: [Expression, Expression][] }
  | { kind: "attribute"; of: Expression; name: string }
  | { kind: "item"; of: Expression; key: Expression }
  | { kind: "slice"; of: Expression; bounds: [Optional, Optional, Optional] }
  | { kind: "call"; of: Expression; args: Arguments }
  | { kind: "filter" | "test"; of: Expression; applied: Applied }
  | { kind: "unary"; operator: string; of: Expression }
  | { kind: "binary"; operator: string; left: Expression; right: Expression }
  | { kind: "compare"; left: Expression; links: [operator: string, right: Expression][] }
  | { kind: "conditional"; test: Expression; chosen: Expression; otherwise: Optional };

/** The span of an attribute is its name; that of any other form is its first or its operator's token. */
export type Expression = Readonly<ExpressionForm> & Span;

export type Target = string | readonly Target[];

export interface Macro {
  readonly parameters: ReadonlyMap<string, Optional>;
  readonly body: Body;
}

export type Statement = Readonly<
  | { kind: "text"; text: string }
  | { kind: "print"; value: Expression }
  | { kind: "if"; branches: [test: Expression, body: Body][]; otherwise: Body }
  | { kind: "for"; target: Target; over: Expression; filter: Optional; recursive: boolean; body: Body; otherwise: Body }
  | { kind: "set"; target: Target; attribute: string | undefined; value: Expression }
  /** A block whose text is filtered, then stored under `target` or printed. */
  | { kind: "capture"; target: Target | undefined; filters: Applied[]; body: Body }
  | { kind: "with"; bindings: [Target, Expression][]; body: Body }
  | { kind: "autoescape"; enabled: Expression; body: Body }
  | { kind: "macro"; name: string; macro: Macro }
  | { kind: "call"; call: Expression & { kind: "call" }; caller: Macro }
  | { kind: "include"; file: Expression; optional: boolean; names: string[] }
>;

export type Body = readonly Statement[];

export const namesOf = (target: Target): string[] => (typeof target === "string" ? [target] : target.flatMap(namesOf));

type Node = Statement | Expression;

function gather(value: unknown, nodes: Node[]): Node[] {
  if (typeof value !== "object" || value === null) return nodes;
  if ("kind" in value) nodes.push(value as Node);
  for (const inner of Array.isArray(value) ? value : value instanceof Map ? value.values() : Object.values(value))
    gather(inner, nodes);
  return nodes;
}

/** Every statement and expression of a template, or of a part of one. */
export const nodesOf = (part: Body | Node): Node[] => gather(part, []);

/** `a.b.c` as its names. Undefined for any other expression. */
export function namesOnPath(node: Expression): string[] | undefined {
  if (node.kind === "name") return [node.name];
  const start = node.kind === "attribute" ? namesOnPath(node.of) : undefined;
  return start && node.kind === "attribute" ? [...start, node.name] : undefined;
}
