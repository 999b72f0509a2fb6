import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import type { Settings } from "../tools/context.js";
import { PRODUCT } from "../version.js";
import { serveTools } from "./tools.js";

export function createServer(settings: Settings): Server {
  const server = new Server(PRODUCT, { capabilities: { tools: {} } });
  serveTools(server, settings);
  return server;
}
