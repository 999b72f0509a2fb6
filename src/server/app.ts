// The flowchart as an MCP App: a page that the host shows in the chat, beside each call of `graph`.
import type { Server } from "@modelcontextprotocol/sdk/server/index.js";
import type { ReadResourceResult, Resource } from "@modelcontextprotocol/sdk/types.js";

const EXTENSION = "io.modelcontextprotocol/ui";

export const APP_RESOURCE = {
  uri: "ui://mthds/flowchart.html",
  name: "flowchart",
  description: "The view of the graph tool",
  mimeType: "text/html;profile=mcp-app",
} as const satisfies Resource;

/** Only a host that says that it shows apps is told of ours. */
export function showsApps(server: Server): boolean {
  const { mimeTypes }: { mimeTypes?: unknown } = server.getClientCapabilities()?.extensions?.[EXTENSION] ?? {};
  return Array.isArray(mimeTypes) && mimeTypes.includes(APP_RESOURCE.mimeType);
}

export function withApp<Listed extends { readonly name: string }>(tools: readonly Listed[]): Listed[] {
  // The flat key is the one that earlier hosts read.
  const _meta = { ui: { resourceUri: APP_RESOURCE.uri }, "ui/resourceUri": APP_RESOURCE.uri };
  return tools.map((tool) => (tool.name === "graph" ? { ...tool, _meta } : tool));
}

export async function readApp(): Promise<ReadResourceResult> {
  const { drawAppPage } = await import("../runtime/graph/page.js");
  const { uri, mimeType } = APP_RESOURCE;
  return { contents: [{ uri, mimeType, text: drawAppPage(), _meta: { ui: { prefersBorder: true } } }] };
}
