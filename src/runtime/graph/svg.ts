import type { ELK, ElkExtendedEdge, ElkNode } from "elkjs/lib/elk-api.js";
import type { Graph, GraphNode } from "../../schemas/graph.js";
import { escapeHtml } from "../concepts/text.js";
import { captionOf, childrenOf } from "./build.js";

const LONGEST_LABEL = 60;
const SPACING = {
  "elk.spacing.nodeNode": "28",
  "elk.layered.spacing.nodeNodeBetweenLayers": "18",
  "elk.layered.spacing.edgeNodeBetweenLayers": "12",
  "elk.spacing.edgeLabel": "4",
};

const short = (text: string): string => (text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL)}…` : text);
/** The page's fonts are monospaced, so a width follows from a length. */
const widthOf = (text: string, size: number): number => Math.ceil(short(text).length * size * 0.61);

async function layOut(graph: Graph): Promise<ElkNode> {
  const children = childrenOf(graph);
  const box = (node: GraphNode): ElkNode => {
    const width = Math.max(widthOf(node.label, 14), widthOf(captionOf(node), 11)) + 28;
    const inner = children.get(node.id);
    if (!inner) return { id: node.id, width, height: 48 };
    // The heading is at the left, and the padding keeps the edges that enter from above off it.
    const layoutOptions = {
      ...SPACING,
      "elk.padding": "[top=46,left=16,bottom=16,right=16]",
      "elk.nodeSize.constraints": "MINIMUM_SIZE",
      "elk.nodeSize.minimum": `(60,${width})`,
    };
    return { id: node.id, children: inner.map(box), layoutOptions };
  };
  const edges = graph.edges.map(({ from, to, name, concept }, index): ElkExtendedEdge => {
    const text = short(`${name}: ${concept}`);
    return {
      id: `e${index}`,
      sources: [from],
      targets: [to],
      labels: [{ text, width: widthOf(text, 11), height: 14 }],
    };
  });
  // Loaded on use: it takes longer to import than all the rest.
  const { default: Elk } = (await import("elkjs/lib/elk.bundled.js")) as unknown as { default: new () => ELK };
  return new Elk().layout({
    id: "root",
    children: (children.get(undefined) ?? []).map(box),
    edges,
    layoutOptions: {
      ...SPACING,
      "elk.algorithm": "layered",
      "elk.direction": "DOWN",
      "elk.hierarchyHandling": "INCLUDE_CHILDREN",
      "elk.json.edgeCoords": "ROOT",
      "elk.json.shapeCoords": "ROOT",
    },
  });
}

const textAt = (kind: string, x: number, y: number, text: string): string =>
  `<text class="${kind}" x="${Math.round(x)}" y="${Math.round(y)}">${escapeHtml(short(text))}</text>`;

/** The drawing's elements, and its size. */
export async function drawSvg(graph: Graph): Promise<{ body: string; width: number; height: number }> {
  const laid = await layOut(graph);
  const nodes = new Map(graph.nodes.map((node) => [node.id, node]));
  const [groups, leaves, headings]: [string[], string[], string[]] = [[], [], []];
  const draw = ({ id, x = 0, y = 0, width = 0, height = 0, children = [] }: ElkNode): void => {
    const node = nodes.get(id);
    if (node) {
      const isGroup = children.length > 0;
      const radius = node.kind === "input" || node.kind === "output" ? 22 : 8;
      const words = textAt("name", x + 14, y + 21, node.label) + textAt("caption", x + 14, y + 37, captionOf(node));
      const rect = `<rect x="${x}" y="${y}" width="${width}" height="${height}" rx="${radius}"/>`;
      const open = `<g class="node ${isGroup ? "group" : node.kind}" data-id="${id}" data-pipe="${escapeHtml(node.pipe_ref ?? "")}" tabindex="0" role="button">`;
      (isGroup ? groups : leaves).push(`${open}${rect}${isGroup ? "" : words}</g>`);
      if (isGroup) headings.push(`<g class="heading">${words}</g>`);
    }
    children.forEach(draw);
  };
  draw(laid);
  const edges = (laid.edges ?? []).map(({ sections = [], labels = [] }) => {
    const lines = sections.map(({ startPoint, bendPoints = [], endPoint }) =>
      [startPoint, ...bendPoints, endPoint].map(({ x, y }) => `${x},${y}`).join(" "),
    );
    const words = labels.map(({ x = 0, y = 0, text = "" }) => textAt("data", x, y + 11, text));
    return [...lines.map((points) => `<polyline points="${points}" marker-end="url(#arrow)"/>`), ...words].join("");
  });
  return {
    body: [...groups, ...edges, ...headings, ...leaves].join("\n"),
    width: laid.width ?? 0,
    height: laid.height ?? 0,
  };
}
