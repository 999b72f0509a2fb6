import {
  ErrorCode,
  GetPromptRequestSchema,
  InitializeRequestSchema,
  type JSONRPCErrorResponse,
  ListPromptsRequestSchema,
  ListResourcesRequestSchema,
  ListResourceTemplatesRequestSchema,
  ListToolsRequestSchema,
  ReadResourceRequestSchema,
  type RequestId,
  RequestSchema,
} from "@modelcontextprotocol/sdk/types.js";
import { isTable } from "../schemas/toml.js";

const SCHEMAS = [
  InitializeRequestSchema,
  ListToolsRequestSchema,
  ListPromptsRequestSchema,
  GetPromptRequestSchema,
  ListResourcesRequestSchema,
  ListResourceTemplatesRequestSchema,
  ReadResourceRequestSchema,
];

export const isRequestId = (id: unknown): id is RequestId => typeof id === "string" || Number.isInteger(id);

/** Hosts send `arguments` as null or as JSON text too, which the dispatcher repairs. */
function faultOfCall(params: unknown): string | undefined {
  if (!isTable(params) || typeof params.name !== "string") return "params.name must be a tool's name";
  const { arguments: args = null } = params;
  return args === null || typeof args === "string" || isTable(args) ? undefined : "params.arguments must be an object";
}

function faultOf(request: Record<string, unknown>): string | undefined {
  const schema = SCHEMAS.find(({ shape }) => shape.method.value === request.method) ?? RequestSchema;
  const [issue] = schema.safeParse(request).error?.issues ?? [];
  if (issue) return `${issue.path.join(".")}: ${issue.message}`;
  return request.method === "tools/call" ? faultOfCall(request.params) : undefined;
}

/** The reply to a request whose parameters are malformed. The SDK gives none, or calls it an internal error. */
export function refusalOfParams(message: unknown): JSONRPCErrorResponse | undefined {
  if (!isTable(message) || !isRequestId(message.id) || typeof message.method !== "string") return undefined;
  const fault = faultOf(message);
  if (fault === undefined) return undefined;
  const error = { code: ErrorCode.InvalidParams, message: `Invalid parameters of ${message.method}: ${fault}.` };
  return { jsonrpc: "2.0", id: message.id, error };
}

/** The id of the request that a message cancels. */
export function cancelledBy(message: unknown): RequestId | undefined {
  if (!isTable(message) || message.method !== "notifications/cancelled" || !isTable(message.params)) return undefined;
  return isRequestId(message.params.requestId) ? message.params.requestId : undefined;
}
