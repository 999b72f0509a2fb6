import type { Graph, GraphEdge, GraphNode } from "../../schemas/graph.js";
import { captionOf, childrenOf } from "./build.js";

/** An outcome's value is the author's text, and could hold a line break or a terminal's escape. */
const oneLine = (text: string): string => text.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, " ");

/** A tree of the steps, each with what it takes and gives. */
export function drawAscii(graph: Graph): string {
  const children = childrenOf(graph);
  const incoming = new Map<string, GraphEdge[]>();
  for (const edge of graph.edges) if (!incoming.get(edge.to)?.push(edge)) incoming.set(edge.to, [edge]);
  const lines: string[] = [];
  const draw = (node: GraphNode, lead: string, margin: string): void => {
    const takes = (incoming.get(node.id) ?? []).map(({ name, concept }) => `${name}: ${concept}`).join(", ");
    const gives =
      node.output === undefined ? "" : ` -> ${node.result === undefined ? "" : `${node.result}: `}${node.output}`;
    const isEnd = node.parent === undefined && node.pipe_ref === undefined;
    const role = node.role === undefined ? "" : `${node.role}: `;
    const type = node.pipe_type ? ` [${node.pipe_type}${node.repeated ? ", as above" : ""}]` : "";
    lines.push(
      oneLine(
        isEnd
          ? `(${node.label}: ${node.output})`
          : `${lead}${role}${node.label}${type}${takes && ` (${takes})`}${gives}`,
      ),
    );
    const inner = children.get(node.id) ?? [];
    for (const [index, child] of inner.entries()) {
      const isLast = index === inner.length - 1;
      draw(child, `${margin}${isLast ? "`" : "|"}-- `, `${margin}${isLast ? " " : "|"}   `);
    }
  };
  for (const node of children.get(undefined) ?? []) draw(node, "", "");
  return lines.join("\n");
}

/** Mermaid reads HTML, Markdown and its own syntax inside a label, so all but plain words become entity codes. */
const label = (text: string): string =>
  oneLine(text).replace(/[^\p{L}\p{N}_ .,:?·[\]]/gu, (mark) => `#${mark.codePointAt(0)};`);

export function drawMermaid(graph: Graph): string {
  const children = childrenOf(graph);
  const draw = (node: GraphNode, margin: string): string[] => {
    const inner = children.get(node.id);
    if (inner)
      return [
        `${margin}subgraph ${node.id}["${label(`${node.label} · ${captionOf(node)}`)}"]`,
        ...inner.flatMap((child) => draw(child, `${margin}  `)),
        `${margin}end`,
      ];
    const text = `"${label(node.label)}<br>${label(captionOf(node))}"`;
    return [margin + node.id + (node.kind === "input" || node.kind === "output" ? `([${text}])` : `[${text}]`)];
  };
  const edges = graph.edges.map(
    ({ from, to, name, concept }) => `  ${from} -->|"${label(`${name}: ${concept}`)}"| ${to}`,
  );
  return ["flowchart TD", ...(children.get(undefined) ?? []).flatMap((node) => draw(node, "  ")), ...edges].join("\n");
}
