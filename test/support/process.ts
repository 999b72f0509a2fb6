import { resolve } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { execa } from "execa";
import { expect, onTestFinished } from "vitest";

export const CLI = resolve("dist/cli.js");

/** The built command, run in a project. */
export async function command({ root, env }, args, options = {}) {
  const result = await execa(process.execPath, [CLI, ...args], {
    cwd: root,
    env,
    extendEnv: false,
    reject: false,
    ...options,
  });
  const text = result.stdout || result.stderr;
  return { ...result, json: text.startsWith("{") ? JSON.parse(text) : undefined };
}

/** The SDK's client on the built server. It lists the tools first, and so checks every result against the output schema. */
export async function connect(
  { root, env },
  { flags = ["--root", root], nodeFlags = [], prepare = (_client) => {}, capabilities = {} } = {},
) {
  const client = new Client({ name: "test", version: "1" }, { capabilities });
  const transport = new StdioClientTransport({
    command: process.execPath,
    args: [...nodeFlags, CLI, "serve", ...flags],
    cwd: root,
    env,
  });
  prepare(client);
  await client.connect(transport);
  onTestFinished(() => client.close());
  const { tools } = await client.listTools();
  const call = async (name, args, options) => {
    const { structuredContent, content, isError } = await client.callTool(
      { name, arguments: args },
      undefined,
      options,
    );
    expect(JSON.parse(content[0].text)).toEqual(structuredContent);
    expect(isError).toBe(!structuredContent.success);
    return structuredContent;
  };
  return { client, tools, call, pid: transport.pid };
}

export function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
