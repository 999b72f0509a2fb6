import { spawn } from "node:child_process";
import { once } from "node:events";
import { request } from "node:http";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { expect, it, onTestFinished } from "vitest";
import { typicalBundle } from "../../bench/speed/methods.js";
import { CLI, command } from "../support/process.js";
import { project } from "../support/project.js";

async function serve(env = {}, ...flags) {
  const own = project({}, { env });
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

it("serves the SDK's client on loopback", async () => {
  const url = await serve();
  const client = new Client({ name: "test", version: "1" });
  await client.connect(new StreamableHTTPClientTransport(url));
  onTestFinished(() => client.close());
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
