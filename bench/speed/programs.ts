import { spawnSync } from "node:child_process";
import { UsageError } from "../support/command.js";
import { scratchFolder } from "../support/folders.js";
import type { Arguments, Server } from "../support/server.js";

// It adds some 75 ms to each start of Node.
const { NODE_EXTRA_CA_CERTS: _, ...rest } = process.env;
export const env: NodeJS.ProcessEnv = rest;

// A peer leaves its traces where it works.
const cwd = scratchFolder();

export function run(program: string, ...args: string[]): void {
  const { status, stderr } = spawnSync(program, args, { cwd, env, stdio: ["ignore", "ignore", "pipe"] });
  if (status !== 0)
    throw new UsageError(`${program} ${args.join(" ")} ended with ${status}: ${String(stderr).slice(0, 300)}`);
}

export async function succeed(server: Server, tool: string, args: Arguments, expected = true): Promise<void> {
  const result = await server.call(tool, args);
  if (result.success !== expected) throw new Error(`${tool} gave success: ${result.success}. ${result.message ?? ""}`);
}
