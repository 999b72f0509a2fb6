import { readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { ListRootsRequestSchema } from "@modelcontextprotocol/sdk/types.js";
import { execa } from "execa";
import { expect, it } from "vitest";
import { longMethod, typicalBundle } from "../../bench/speed/methods.js";
import { heldFolder } from "../support/held-folder.js";
import { CLI, connect } from "../support/process.js";
import { folder, project } from "../support/project.js";

const lines = (...messages) => messages.map((one) => `${JSON.stringify({ jsonrpc: "2.0", ...one })}\n`).join("");

async function repliesTo({ root, env }, input) {
  const { stdout } = await execa(process.execPath, [CLI, "serve"], { cwd: root, env, input });
  return stdout.split("\n").map((line) => JSON.parse(line));
}

it("answers a ping and a small call while 10,000 pipes are being fixed", async () => {
  const { call, client } = await connect(project());
  await call("models", {});
  const order = [];
  const large = call("fix", { content: longMethod(10_000, true), unsafe: true }).finally(() => order.push("fix"));
  await client.ping();
  expect(await call("validate", { content: typicalBundle(0) })).toMatchObject({ is_valid: true });
  expect(order).toEqual([]);
  expect((await large).validation).toMatchObject({ is_valid: true });
});

it("answers while a write waits for its folder's lock, and writes once it is free", async () => {
  const held = heldFolder();
  const { call, client } = await connect(held);
  const fixing = call("fix", held.args);
  await held.untilWaiting();
  await client.ping();
  expect(await call("models", {})).toMatchObject({ success: true });
  expect(held.isUnchanged()).toBe(true);
  held.release();
  expect(await fixing).toMatchObject({ success: true });
  expect(held.isUnchanged()).toBe(false);
});

it("a call cancelled at the lock leaves nothing behind", async () => {
  const held = heldFolder();
  const { call } = await connect(held);
  const controller = new AbortController();
  const fixing = call("fix", held.args, { signal: controller.signal }).catch(() => "cancelled");
  await held.untilWaiting();
  controller.abort();
  await held.untilGivenUp();
  expect([await fixing, held.isUnchanged()]).toEqual(["cancelled", true]);
});

// The server ends only once its calls have, so by then a write would have happened.
it.each([0, 1, "a"])("call %j, cancelled as it computes, writes nothing and gets no reply", async (id) => {
  const own = project({ "b.mthds": longMethod(10_000, true) });
  const server = execa(process.execPath, [CLI, "serve"], { cwd: own.root, env: own.env });
  const replies = server.iterable({ preserveNewlines: false });
  server.stdin.write(
    lines(
      { id, method: "tools/call", params: { name: "fix", arguments: { path: "b.mthds", unsafe: true } } },
      { id: 7, method: "tools/call", params: { name: "models" } },
    ),
  );
  await replies.next();
  server.stdin.end(lines({ method: "notifications/cancelled", params: { requestId: id } }));
  const { stdout } = await server;
  expect(stdout.split("\n").map((line) => JSON.parse(line).id)).toEqual([7]);
  expect([own.read("b.mthds") === longMethod(10_000, true), readdirSync(own.root)]).toEqual([true, ["b.mthds"]]);
});

it("the library writes nothing once its signal has fired", async () => {
  const held = heldFolder();
  held.release();
  expect(await held.call("fix", held.args, { signal: AbortSignal.abort() })).toMatchObject({
    error_type: "CancelledError",
  });
  expect(held.isUnchanged()).toBe(true);
});

it("finishes a long call that was piped in before it exits", async () => {
  const params = { name: "fix", arguments: { content: longMethod(5000, true), unsafe: true } };
  const [reply] = await repliesTo(project(), lines({ id: 0, method: "tools/call", params }));
  expect([reply.id, reply.result.structuredContent.validation.is_valid]).toEqual([0, true]);
});

it("outlives a call that runs out of memory", async () => {
  const { call } = await connect(project(), { nodeFlags: ["--max-old-space-size=40"] });
  expect(await call("fix", { content: longMethod(19_000, true), unsafe: true })).toMatchObject({
    error_type: "LimitExceededError",
    hint: expect.stringContaining("--max-old-space-size"),
  });
  expect(await call("models", {})).toMatchObject({ success: true });
});

it("refuses arguments nested too deep to hand over", async () => {
  const spec = `${'{"a":'.repeat(200_000)}1${"}".repeat(200_000)}`;
  const input = `{"jsonrpc":"2.0","id":1,"method":"tools/call","params":{"name":"concept","arguments":{"spec":${spec}}}}\n`;
  const [reply] = await repliesTo(project(), input);
  expect(reply.result.structuredContent.message).toContain("limit of 64");
});

it("gives -32602 for malformed parameters, and serves a call that asks for a task", async () => {
  const calls = [undefined, null, [], "fix", { name: 5 }, { name: "fix", arguments: [] }, { name: "fix", _meta: 5 }];
  const malformed = [
    ...calls.map((params) => ({ method: "tools/call", params })),
    { method: "resources/read", params: {} },
    { method: "prompts/get", params: { name: 3 } },
    { method: "initialize", params: {} },
  ];
  const asTask = { method: "tools/call", params: { name: "models", task: {} } };
  const replies = await repliesTo(project(), lines(...[...malformed, asTask].map((one, id) => ({ id, ...one }))));
  expect(replies.map(({ id, error, result }) => [id, error?.code ?? result.isError])).toEqual([
    ...malformed.map((_, id) => [id, -32602]),
    [malformed.length, false],
  ]);
});

it.each(["never answers", "fails", "answers late"])(
  "uses the roots of a client that %s the first time",
  async (how) => {
    const [own, offered] = [project(), folder()];
    const answer = { roots: [{ uri: pathToFileURL(offered).href }] };
    const pending = [];
    const prepare = (client) =>
      client.setRequestHandler(ListRootsRequestSchema, () => {
        const asked = new Promise((resolve) => pending.push(resolve));
        if (pending.length === 1 && how === "fails") throw new Error("Not yet.");
        return pending.length === 1 || how === "answers late" ? asked : answer;
      });
    const { call } = await connect(own, { prepare, capabilities: { roots: {} }, flags: [] });
    const base = async () => (await call("validate", { path: "gone" })).hint;
    expect(await base()).toContain(own.root);
    if (how === "answers late") pending[0](answer);
    expect(await base()).toContain(offered);
    const asked = pending.length;
    expect([await base(), pending.length]).toEqual([expect.stringContaining(offered), asked]);
  },
);
