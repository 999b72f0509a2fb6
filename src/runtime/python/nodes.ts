import type { parser } from "@lezer/python";

export type SyntaxTree = ReturnType<(typeof parser)["parse"]>;
export type SyntaxNode = SyntaxTree["topNode"];

export function childrenOf(node: SyntaxNode | null | undefined): SyntaxNode[] {
  const children: SyntaxNode[] = [];
  for (let child = node?.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

export const parametersOf = (list: SyntaxNode | null): SyntaxNode[] =>
  list?.getChildren("VariableName").filter(({ prevSibling }) => prevSibling?.name !== "AssignOp") ?? [];
