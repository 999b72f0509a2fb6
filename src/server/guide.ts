import type { Server } from "@modelcontextprotocol/sdk/server/index.js";
import {
  ErrorCode,
  GetPromptRequestSchema,
  ListPromptsRequestSchema,
  ListResourcesRequestSchema,
  ListResourceTemplatesRequestSchema,
  McpError,
  ReadResourceRequestSchema,
} from "@modelcontextprotocol/sdk/types.js";
import { WORKFLOWS } from "../guide/workflows.js";
import { APP_RESOURCE, readApp, showsApps } from "./app.js";

const SCHEME = "mthds://";
const RESOURCE_NOT_FOUND = -32002;
const mimeType = "text/markdown";

const PROMPT_ARGUMENTS = [
  { name: "request", description: "What the user wants", required: false },
  { name: "path", description: "The method's folder or bundle", required: false },
  { name: "mode", description: "automatic or interactive", required: false },
];

const loadPages = async () => (await import("../guide/reference-pages.js")).PAGES;

export function serveGuide(server: Server): void {
  server.setRequestHandler(ListResourceTemplatesRequestSchema, () => ({ resourceTemplates: [] }));
  server.setRequestHandler(ListResourcesRequestSchema, async () => ({
    resources: [
      ...(await loadPages()).map(({ name, description }) => ({ uri: SCHEME + name, name, description, mimeType })),
      ...(showsApps(server) ? [APP_RESOURCE] : []),
    ],
  }));
  server.setRequestHandler(ReadResourceRequestSchema, async ({ params: { uri } }) => {
    if (uri === APP_RESOURCE.uri) return readApp();
    const page = (await loadPages()).find(({ name }) => SCHEME + name === uri);
    if (!page) throw new McpError(RESOURCE_NOT_FOUND, `There is no resource ${uri}. Start with ${SCHEME}guide.`);
    return { contents: [{ uri, mimeType, text: page.text() }] };
  });

  server.setRequestHandler(ListPromptsRequestSchema, () => ({
    prompts: WORKFLOWS.map(({ name, description }) => ({ name, description, arguments: PROMPT_ARGUMENTS })),
  }));
  server.setRequestHandler(GetPromptRequestSchema, ({ params }) => {
    const workflow = WORKFLOWS.find(({ name }) => name === params.name);
    if (!workflow)
      throw new McpError(
        ErrorCode.InvalidParams,
        `There is no prompt '${params.name}'. The prompts are ${WORKFLOWS.map(({ name }) => name).join(", ")}.`,
      );
    const given = PROMPT_ARGUMENTS.flatMap(({ name }) =>
      params.arguments?.[name] ? [`The user's ${name}: ${params.arguments[name]}`] : [],
    );
    return {
      description: workflow.description,
      messages: [{ role: "user", content: { type: "text", text: [workflow.steps, ...given].join("\n\n") } }],
    };
  });
}
