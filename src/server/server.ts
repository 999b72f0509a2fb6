import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { AjvJsonSchemaValidator } from "@modelcontextprotocol/sdk/validation/ajv";
import { INSTRUCTIONS } from "../guide/instructions.js";
import { PRODUCT } from "../version.js";
import { serveGuide } from "./guide.js";
import type { CallPool } from "./threads/pool.js";
import { type StartCall, serveTools } from "./tools.js";

class ToolServer extends Server {
  /** A server that declares no tasks must serve a request that asks for one as any other, where the SDK fails it. */
  protected override assertTaskHandlerCapability(): void {}
}

export function createServer(pool: CallPool): { server: Server; startCall: StartCall } {
  const server = new ToolServer(PRODUCT, {
    capabilities: { tools: {}, resources: {}, prompts: {} },
    instructions: INSTRUCTIONS,
    // Only elicitation needs one, and the default takes milliseconds to make.
    jsonSchemaValidator: { getValidator: (schema) => new AjvJsonSchemaValidator().getValidator(schema) },
  });
  serveGuide(server);
  return { server, startCall: serveTools(server, pool) };
}
