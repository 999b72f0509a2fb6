import { createHash } from "node:crypto";
import { escapeHtml } from "../concepts/text.js";
import type { Pipe } from "../library/model.js";
import { buildGraph } from "./build.js";
import type { Chart } from "./chart.js";
import { PAGE_SCRIPT, PAGE_STYLE } from "./page-assets.js";
import { drawAscii } from "./text.js";

/** Every page starts so, by which one of ours is told from a file that must not be written over. */
export const PAGE_START = '<!doctype html>\n<meta name="generator" content="mthds-mcp">';

const pageWith = (head: string, body: string): string => `${PAGE_START}
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
${head}
<style>${PAGE_STYLE}</style>
<body>
${body}
<script>${PAGE_SCRIPT}</script>
`;

/** One page that needs no network. Where scripts are off, it shows the steps as text. */
export function drawPage(chart: Chart, pipe: Pipe): string {
  const hash = createHash("sha256").update(PAGE_SCRIPT).digest("base64");
  const policy = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'`;
  return pageWith(
    `<meta http-equiv="Content-Security-Policy" content="${policy}">\n<title>${escapeHtml(chart.main)}</title>`,
    `<noscript><pre>${escapeHtml(drawAscii(buildGraph(pipe)))}</pre></noscript>
<script id="data" type="application/json">${JSON.stringify(chart).replaceAll("<", "\\u003c")}</script>`,
  );
}

/** The same page with no chart, which it then gets from the chat's host. That host sets the content policy. */
export const drawAppPage = (): string => pageWith("<title>Flowchart</title>", "");
