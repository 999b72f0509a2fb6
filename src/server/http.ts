import { createHash, randomUUID, timingSafeEqual } from "node:crypto";
import { createServer as createHttpServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { StreamableHTTPServerTransport } from "@modelcontextprotocol/sdk/server/streamableHttp.js";
import { Failure } from "../runtime/diagnostics/failure.js";
import { LIMITS } from "../runtime/limits.js";
import { isTable } from "../schemas/toml.js";
import { Cancellations, SESSION_HEADER } from "./cancellations.js";
import { stopOnSignals } from "./lifetime.js";
import { cancelledBy, isRequestId, refusalOfParams } from "./screen.js";
import { createServer } from "./server.js";
import type { ServerSettings } from "./threads/messages.js";
import { CallPool } from "./threads/pool.js";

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
function refusalOfCaller(
  { headers }: IncomingMessage,
  { host, allowedHosts, allowedOrigins }: HttpOptions,
): Refusal | undefined {
  const named = hostOf(`http://${headers.host}`);
  const isOpen = !isLoopback(host) && allowedHosts.length === 0;
  if (!isOpen && !isLoopback(named) && !allowedHosts.includes(named))
    return [403, "That Host is not allowed. The operator adds one with --allow-host."];
  const { origin } = headers;
  if (origin !== undefined && !isLoopback(hostOf(origin)) && !allowedOrigins.includes(origin))
    return [403, "That Origin is not allowed. The operator adds one with --allow-origin."];
  return undefined;
}

function refusalOfRequest({ headers, method, url = "" }: IncomingMessage, { token }: HttpOptions): Refusal | undefined {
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

/** Lets a page of an allowed origin read the reply. Says whether the request was only its browser's preflight. */
function allowOrigin({ headers, method }: IncomingMessage, response: ServerResponse): boolean {
  if (headers.origin === undefined) return false;
  response.setHeader("vary", "origin");
  response.setHeader("access-control-allow-origin", headers.origin);
  response.setHeader("access-control-expose-headers", `${SESSION_HEADER}, www-authenticate`);
  if (method !== "OPTIONS") return false;
  // A preflight carries no token. GET and DELETE are let through, so that a client can read their 405.
  response.writeHead(204, {
    "access-control-allow-methods": "POST, GET, DELETE",
    "access-control-allow-headers": headers["access-control-request-headers"] ?? "",
    "access-control-max-age": "600",
  });
  response.end();
  return true;
}

async function answer(
  request: IncomingMessage,
  response: ServerResponse,
  pool: CallPool,
  cancellations: Cancellations,
): Promise<void> {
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
  const messages = [body].flat().filter(isTable);
  const refusal = refusalOfParams(body);
  if (refusal) return void response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify(refusal));
  for (const id of messages.map(cancelledBy)) if (id !== undefined) cancellations.cancel(request, id);
  if (messages.some(({ method }) => method === "initialize")) response.setHeader(SESSION_HEADER, randomUUID());

  // One server and one transport for each request: nothing is kept, so any copy can answer any request.
  const { server } = createServer(pool);
  const transport = new StreamableHTTPServerTransport({ sessionIdGenerator: undefined });
  response.once("close", () => void server.close());
  await server.connect(transport);
  let isCancelled = false;
  const stop = (): void => {
    isCancelled = true;
    void server.close();
  };
  if (isTable(body) && isRequestId(body.id)) response.once("close", cancellations.watch(request, body.id, stop));
  if (isCancelled) response.writeHead(202).end();
  else await transport.handleRequest(request, response, body);
}

export async function serveHttp(settings: ServerSettings, options: HttpOptions): Promise<void> {
  const { host, port, token } = options;
  if (!isLoopback(host) && token === undefined)
    throw startFailure(
      `Serving on ${host} needs a bearer token.`,
      "Set MTHDS_MCP_TOKEN, or leave out --host to stay on loopback.",
    );
  const [pool, cancellations] = [new CallPool(settings), new Cancellations()];
  const listener = createHttpServer((request, response) => {
    const stranger = refusalOfCaller(request, options);
    if (!stranger && allowOrigin(request, response)) return;
    const refusal = stranger ?? refusalOfRequest(request, options);
    if (refusal) refuse(response, refusal);
    else answer(request, response, pool, cancellations).catch(() => response.destroy());
  });
  await new Promise<void>((resolve, reject) => {
    listener.once("error", ({ message }) =>
      reject(startFailure(`The server cannot listen: ${message}.`, "Choose another --port or --host.")),
    );
    listener.listen(port, host, resolve);
  });
  pool.prepare();
  stopOnSignals(() => listener.close().closeAllConnections());
  process.stderr.write(
    `mthds-mcp listens on http://${host.includes(":") ? `[${host}]` : host}:${(listener.address() as AddressInfo).port}/mcp\n`,
  );
}
