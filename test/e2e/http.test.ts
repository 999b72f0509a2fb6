import { spawn } from "node:child_process";
import { once } from "node:events";
import { request } from "node:http";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { expect, it, onTestFinished } from "vitest";
import { typicalBundle } from "../../bench/speed/methods.js";
import { heldFolder } from "../support/held-folder.js";
import { CLI, command } from "../support/process.js";
import { project } from "../support/project.js";

const serve = (env = {}, ...flags) => serveIn(project({}, { env }), flags);

async function serveIn(own, flags = []) {
  const child = spawn(process.execPath, [CLI, "serve", "--http", "--port", "0", ...flags], {
    cwd: own.root,
    env: own.env,
  });
  onTestFinished(() => void child.kill());
  return new URL(/http:\S+/.exec(String(await once(child.stderr, "data")))[0]);
}

async function post(url, headers = {}, method = "POST") {
  const sent = request(url, {
    method,
    headers: { "content-type": "application/json", accept: "application/json, text/event-stream", ...headers },
  });
  const [response] = await once(
    sent.end(method === "POST" ? '{"jsonrpc":"2.0","id":1,"method":"tools/list"}' : ""),
    "response",
  );
  response.resume();
  return response;
}

async function clientOf(url) {
  const client = new Client({ name: "test", version: "1" });
  await client.connect(new StreamableHTTPClientTransport(url));
  onTestFinished(() => client.close());
  return client;
}

const send = (url, message, headers = {}) =>
  fetch(url, {
    method: "POST",
    headers: { "content-type": "application/json", accept: "application/json, text/event-stream", ...headers },
    body: JSON.stringify({ jsonrpc: "2.0", ...message }),
  });

it("serves the SDK's client on loopback", async () => {
  const url = await serve();
  const client = await clientOf(url);
  await client.listTools();
  expect(
    (await client.callTool({ name: "validate", arguments: { content: typicalBundle(0) } })).structuredContent,
  ).toMatchObject({ is_valid: true });
  expect(url.hostname).toBe("127.0.0.1");
});

it("keeps no session, and checks Host and Origin", async () => {
  const url = await serve({}, "--allow-origin", "https://app.example");
  const { statusCode, headers } = await post(url);
  expect([statusCode, headers["mcp-session-id"]]).toEqual([200, undefined]);
  const tries = [
    { host: "evil.example" },
    { origin: "https://evil.example" },
    { origin: "null" },
    { origin: "https://app.example" },
  ];
  expect(await Promise.all(tries.map(async (more) => (await post(url, more)).statusCode))).toEqual([
    403, 403, 403, 200,
  ]);
  expect((await post(url, {}, "GET")).statusCode).toBe(405);
});

it("asks for its token, and will not leave loopback without one", async () => {
  const url = await serve({ MTHDS_MCP_TOKEN: "open" });
  expect(
    await Promise.all(
      [{}, { authorization: "Bearer shut" }, { authorization: "Bearer open" }].map(
        async (more) => (await post(url, more)).statusCode,
      ),
    ),
  ).toEqual([401, 401, 200]);
  expect((await command(project(), ["serve", "--http", "--host", "0.0.0.0"])).json).toMatchObject({
    error_domain: "config",
    hint: expect.stringContaining("MTHDS_MCP_TOKEN"),
  });
});

it("answers the preflight of an allowed origin without a token, and lets it read every reply", async () => {
  const origin = "https://app.example";
  const url = await serve({ MTHDS_MCP_TOKEN: "open" }, "--allow-origin", origin);
  const asks = { "access-control-request-method": "POST", "access-control-request-headers": "authorization" };
  const replies = [
    await post(url, { origin, ...asks }, "OPTIONS"),
    await post(url, { origin }),
    await post(url, { origin, authorization: "Bearer open" }),
    await post(url, { origin: "https://other.example", ...asks }, "OPTIONS"),
  ];
  expect(replies.map(({ statusCode, headers }) => [statusCode, headers["access-control-allow-origin"]])).toEqual([
    [204, origin],
    [401, origin],
    [200, origin],
    [403, undefined],
  ]);
  expect(replies[0].headers["access-control-allow-headers"]).toBe("authorization");
});

it("gives -32602 for malformed parameters", async () => {
  const reply = await send(await serve(), { id: 4, method: "tools/call", params: ["fix"] });
  expect(await reply.json()).toMatchObject({ id: 4, error: { code: -32602 } });
});

it("cancels a client's own call, and not another's of the same id", async () => {
  const held = heldFolder();
  const url = await serveIn(held);
  const [leaving, staying] = [await clientOf(url), await clientOf(url)];
  const controller = new AbortController();
  const assemble = { name: "assemble", arguments: { domain: "other", output: "other.mthds" } };
  leaving.callTool({ name: "fix", arguments: held.args }, undefined, { signal: controller.signal }).catch(() => {});
  const assembling = staying.callTool(assemble);
  await held.untilWaiting(2);
  controller.abort();
  await held.untilWaiting(1);
  held.release();
  expect([(await assembling).isError, held.isUnchanged()]).toEqual([false, true]);
});

it.each(["a cancellation", "a closed connection"])("%s stops the call of a client with no session id", async (how) => {
  const held = heldFolder();
  const url = await serveIn(held);
  const reply = await send(url, { id: 0, method: "tools/call", params: { name: "fix", arguments: held.args } });
  await held.untilWaiting();
  if (how === "a cancellation") await send(url, { method: "notifications/cancelled", params: { requestId: 0 } });
  else await reply.body.cancel();
  await held.untilGivenUp();
  expect(held.isUnchanged()).toBe(true);
});

it("does not start a call that its cancellation overtook", async () => {
  const held = heldFolder();
  held.release();
  const [url, session] = [await serveIn(held), { "mcp-session-id": "one" }];
  await send(url, { method: "notifications/cancelled", params: { requestId: 3 } }, session);
  const reply = await send(
    url,
    { id: 3, method: "tools/call", params: { name: "fix", arguments: held.args } },
    session,
  );
  expect([await reply.text(), held.isUnchanged()]).toEqual(["", true]);
});
