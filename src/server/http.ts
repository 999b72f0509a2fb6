import { createHash, timingSafeEqual } from "node:crypto";
import { createServer as createHttpServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { StreamableHTTPServerTransport } from "@modelcontextprotocol/sdk/server/streamableHttp.js";
import { Failure } from "../runtime/diagnostics/failure.js";
import { LIMITS } from "../runtime/limits.js";
import type { Settings } from "../tools/context.js";
import { stopOnSignals } from "./lifetime.js";
import { createServer } from "./server.js";

export interface HttpOptions {
  readonly host: string;
  readonly port: number;
  readonly token: string | undefined;
  /** Names beside loopback's by which clients reach the server, and pages that may call it. */
  readonly allowedHosts: readonly string[];
  readonly allowedOrigins: readonly string[];
}

type Refusal = readonly [status: number, message: string, headers?: Record<string, string>];

const isLoopback = (host: string): boolean => /^(?:localhost|127(?:\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);
const hostOf = (url: string): string => (URL.canParse(url) ? new URL(url).hostname : "");
const digest = (text: string): Buffer => createHash("sha256").update(text).digest();

function startFailure(message: string, hint: string): Failure {
  return new Failure({ errorType: "ArgumentError", domain: "config", message, hint });
}

/** A web page can aim a browser at loopback under a name of its own, so Host and Origin are both checked. */
function refusalOf(
  { headers, method, url = "" }: IncomingMessage,
  { host, token, allowedHosts, allowedOrigins }: HttpOptions,
): Refusal | undefined {
  const named = hostOf(`http://${headers.host}`);
  const isOpen = !isLoopback(host) && allowedHosts.length === 0;
  if (!isOpen && !isLoopback(named) && !allowedHosts.includes(named))
    return [403, "That Host is not allowed. The operator adds one with --allow-host."];
  const { origin } = headers;
  if (origin !== undefined && !isLoopback(hostOf(origin)) && !allowedOrigins.includes(origin))
    return [403, "That Origin is not allowed. The operator adds one with --allow-origin."];
  if (
    token !== undefined &&
    !timingSafeEqual(digest(headers.authorization?.replace(/^bearer /i, "Bearer ") ?? ""), digest(`Bearer ${token}`))
  ) {
    return [401, "A bearer token is required.", { "www-authenticate": "Bearer" }];
  }
  if (url.split("?", 1)[0] !== "/mcp") return [404, "The endpoint is /mcp."];
  return method === "POST" ? undefined : [405, "The server keeps no sessions: use POST.", { allow: "POST" }];
}

function refuse(response: ServerResponse, [status, message, headers]: Refusal, code = -32000): void {
  response
    .writeHead(status, { "content-type": "application/json", ...headers })
    .end(JSON.stringify({ jsonrpc: "2.0", error: { code, message }, id: null }));
}

async function answer(request: IncomingMessage, response: ServerResponse, settings: Settings): Promise<void> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size <= LIMITS.messageBytes) chunks.push(chunk);
  }
  if (size > LIMITS.messageBytes)
    return refuse(response, [413, `The request passes the limit of ${LIMITS.messageBytes / 2 ** 20} MiB.`]);
  let body: unknown;
  try {
    body = JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    return refuse(response, [400, "The body is not JSON."], -32700);
  }
  // One server and one transport for each request: nothing is kept, so any copy can answer any request.
  const server = createServer(settings);
  const transport = new StreamableHTTPServerTransport({ sessionIdGenerator: undefined });
  response.once("close", () => void server.close());
  await server.connect(transport);
  await transport.handleRequest(request, response, body);
}

export async function serveHttp(settings: Settings, options: HttpOptions): Promise<void> {
  const { host, port, token } = options;
  if (!isLoopback(host) && token === undefined)
    throw startFailure(
      `Serving on ${host} needs a bearer token.`,
      "Set MTHDS_MCP_TOKEN, or leave out --host to stay on loopback.",
    );
  const listener = createHttpServer((request, response) => {
    const refusal = refusalOf(request, options);
    if (refusal) refuse(response, refusal);
    else answer(request, response, settings).catch(() => response.destroy());
  });
  await new Promise<void>((resolve, reject) => {
    listener.once("error", ({ message }) =>
      reject(startFailure(`The server cannot listen: ${message}.`, "Choose another --port or --host.")),
    );
    listener.listen(port, host, resolve);
  });
  stopOnSignals(() => listener.close().closeAllConnections());
  process.stderr.write(
    `mthds-mcp listens on http://${host.includes(":") ? `[${host}]` : host}:${(listener.address() as AddressInfo).port}/mcp\n`,
  );
}
