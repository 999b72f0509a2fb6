import assert from "node:assert/strict";
import { execa } from "execa";
import { PRODUCT } from "../../src/version.js";
import { writeFiles } from "../support/folders.js";
import { assertEveryTool, assertTold, BAD, GOOD, type Trial, type User } from "./user.js";

const settings = (url: string): string => `model = "gpt-5.5"
model_provider = "stand_in"
check_for_update_on_startup = false
analytics.enabled = false
feedback.enabled = false
model_providers.stand_in = { name = "Stand-in", base_url = "${url}/v1", wire_api = "responses" }
`;

/** `codex app-server`, which is what Codex's own front ends talk to. */
function startAppServer(user: User) {
  const child = execa("codex", ["app-server"], { ...user.options(), reject: false, buffer: false });
  const lines = child[Symbol.asyncIterator]();
  const send = (message: object): boolean => child.stdin.write(`${JSON.stringify(message)}\n`);
  return {
    send,
    async ask<Result>(method: string, params: object): Promise<Result> {
      send({ id: method, method, params });
      for (let line = await lines.next(); !line.done; line = await lines.next()) {
        const { id, result } = JSON.parse(line.value) as { id?: string; result?: Result };
        if (id === method) return result ?? assert.fail(line.value);
      }
      assert.fail(`codex app-server ended before it answered ${method}`);
    },
    async stop(): Promise<void> {
      child.stdin.end();
      await lines.return?.();
    },
  };
}

async function* listAndCall(user: User): AsyncGenerator<string> {
  const { ask, send, stop } = startAppServer(user);
  try {
    await ask("initialize", { clientInfo: PRODUCT });
    send({ method: "initialized" });
    const { data } = await ask<{ data: { name: string; tools: object }[] }>("mcpServerStatus/list", {});
    yield `connects, and ${assertEveryTool(Object.keys(data.find(({ name }) => name === "mthds")?.tools ?? {}))}`;
    const { thread } = await ask<{ thread: { id: string } }>("thread/start", {});
    const call = { threadId: thread.id, server: "mthds", tool: "validate", arguments: { path: GOOD.path } };
    assert.match(JSON.stringify(await ask("mcpServer/tool/call", call)), GOOD.verdict);
    yield "calls validate";
  } finally {
    await stop();
  }
}

export const codex: Trial = async function* (user) {
  writeFiles(user.home, {
    ".codex/config.toml": settings(user.model.url) + user.reads("README.md", /```toml\n(\[mcp_servers[^`]*)```/),
    ".codex/hooks.json": user.hookRecipe(),
  });
  yield `version ${(await user.types("codex --version")).split("\n").at(-1)}`;
  yield* listAndCall(user);

  const added = BAD.text.trimEnd().replace(/^/gm, "+");
  const patch = `*** Begin Patch\n*** Add File: ${BAD.path}\n${added}\n*** End Patch\n`;
  // A person trusts a hook in /hooks. The flag is how a script says so, and the only hook here is ours.
  const turns = await user.model.play([{ tool: "apply_patch", input: patch }], () =>
    user.types("codex exec --skip-git-repo-check --sandbox workspace-write --dangerously-bypass-hook-trust Go"),
  );
  assertTold(turns, 0, BAD.verdict);
  yield "the hook tells the model of a bad patch";
};
