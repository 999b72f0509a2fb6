import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { AjvJsonSchemaValidator } from "@modelcontextprotocol/sdk/validation/ajv";
import { INSTRUCTIONS } from "../guide/language.js";
import type { Settings } from "../tools/context.js";
import { PRODUCT } from "../version.js";
import { serveGuide } from "./guide.js";
import { serveTools } from "./tools.js";

export function createServer(settings: Settings): Server {
  const server = new Server(PRODUCT, {
    capabilities: { tools: {}, resources: {}, prompts: {} },
    instructions: INSTRUCTIONS,
    // Only elicitation needs one, and the default takes milliseconds to make.
    jsonSchemaValidator: { getValidator: (schema) => new AjvJsonSchemaValidator().getValidator(schema) },
  });
  serveTools(server, settings);
  serveGuide(server);
  return server;
}
