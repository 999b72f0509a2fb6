import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { UsageError } from "./command.js";
import { scratchFolder } from "./folders.js";

export type Arguments = Record<string, unknown>;
export type Result = Readonly<Record<string, unknown>>;

export interface Server {
  readonly client: Client;
  readonly pid: number;
  readonly root: string;
  call(tool: string, args: Arguments): Promise<Result>;
  stop(): Promise<void>;
}

export function builtCli(): string {
  const path = resolve("dist/cli.js");
  if (!existsSync(path)) throw new UsageError(`${path} is missing: run npm run build first.`);
  return path;
}

/** The built server over stdio. Its root is also its home, so that the user's own model deck has no say. */
export async function startServer(
  nodeFlags: readonly string[] = [],
  root = scratchFolder(),
  cli = builtCli(),
): Promise<Server> {
  const args = [...nodeFlags, cli, "serve", "--root", root];
  const transport = new StdioClientTransport({ command: process.execPath, args, cwd: root, env: { HOME: root } });
  const client = new Client({ name: "bench", version: "1" });
  await client.connect(transport);
  const { pid } = transport;
  if (pid === null) throw new Error("The server ended as soon as it started.");
  return {
    client,
    pid,
    root,
    async call(name, args) {
      const { structuredContent } = await client.callTool({ name, arguments: args });
      if (!structuredContent) throw new Error(`${name} gave no structured result.`);
      return structuredContent as Result;
    },
    stop: () => client.close(),
  };
}
