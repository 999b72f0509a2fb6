import { createHash } from "node:crypto";
import { holdsMoreThan, toJson } from "../concepts/data.js";
import { Mocks } from "../concepts/mocks.js";
import { escapeHtml } from "../concepts/text.js";
import { writeFlow } from "../concepts/writing.js";
import { limitFailure } from "../diagnostics/failure.js";
import { MOCK_INPUT_ITEMS } from "../dry-run/rehearsal.js";
import type { Envelope } from "../dry-run/trace.js";
import type { Library, Pipe } from "../library/model.js";
import { LIMITS } from "../limits.js";
import { buildGraph, captionOf } from "./build.js";
import { PAGE_SCRIPT, PAGE_STYLE } from "./page-assets.js";
import { drawSvg } from "./svg.js";

/** Every page starts so, by which one of ours is told from a file that must not be written over. */
export const PAGE_START = '<!doctype html>\n<meta name="generator" content="mthds-mcp">';

export interface RunOutputs {
  readonly live: boolean;
  /** By pipe reference, what a run's pipes gave. */
  readonly outputs: ReadonlyMap<string, Envelope["content"]>;
}

type Panel = [title: string, ...sections: [name: string, text: string][]];

const LONGEST_OUTPUT = 4000;

function panelOf(pipe: Pipe, { live, outputs }: RunOutputs, mocks: Mocks): Panel {
  const { ref, domain, blueprint, inputs, output, templates } = pipe;
  const model = "model" in blueprint ? blueprint.model : undefined;
  const mock = mocks.stuff(output, MOCK_INPUT_ITEMS).content;
  const content = outputs.get(ref) ?? (live || holdsMoreThan(mock, LONGEST_OUTPUT) ? undefined : toJson(mock));
  const shown = content === undefined ? "" : JSON.stringify(content, null, 2);
  const sections: [string, string][] = [
    [blueprint.type, blueprint.description],
    ["Inputs", [...inputs].map(([name, slot]) => `${name}: ${writeFlow(slot, domain)}`).join("\n")],
    ["Output", writeFlow(output, domain)],
    ["Model", (typeof model === "object" ? model.model : model) ?? ""],
    ...templates.map(({ key, template }): [string, string] => [key, template.source]),
    [live ? "Result" : "Mock output", shown.length > LONGEST_OUTPUT ? `${shown.slice(0, LONGEST_OUTPUT)}…` : shown],
  ];
  return [ref, ...sections.filter(([, text]) => text !== "")];
}

/** One page that needs no network: the flowchart, and a panel for each of its nodes. */
export async function drawPage(pipe: Pipe, library: Library, run: RunOutputs): Promise<string> {
  const graph = buildGraph(pipe);
  if (graph.nodes.length + graph.edges.length > LIMITS.pageParts)
    throw limitFailure("The flowchart", `${LIMITS.pageParts} nodes and edges on one page`);
  const { body, width, height } = await drawSvg(graph);
  const mocks = new Mocks();
  const panels = graph.nodes.map((node): [string, Panel] => {
    const own = library.pipes.get(node.pipe_ref ?? "");
    return own ? [own.ref, panelOf(own, run, mocks)] : [node.id, [node.label, [node.kind, captionOf(node)]]];
  });
  const first = graph.nodes.find(({ kind }) => kind === "operator")?.id;
  const data = JSON.stringify({ width, height, first, panels: Object.fromEntries(panels) }).replaceAll("<", "\\u003c");
  const policy = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${createHash("sha256").update(PAGE_SCRIPT).digest("base64")}'`;
  return `${PAGE_START}
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>${escapeHtml(pipe.ref)}</title>
<style>${PAGE_STYLE}</style>
<header><h1>${escapeHtml(pipe.ref)}</h1>
<button id="out" aria-label="Zoom out">−</button><button id="in" aria-label="Zoom in">+</button><button id="fit">Fit</button><button id="theme">Light / dark</button></header>
<svg id="chart" aria-label="Flowchart">
<marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto"><path d="M0 0L8 4L0 8z"/></marker>
<g id="view">
${body}
</g></svg>
<aside id="panel" aria-live="polite"></aside>
<script id="data" type="application/json">${data}</script>
<script>${PAGE_SCRIPT}</script>
`;
}
