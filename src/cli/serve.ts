import { resolve } from "node:path";
import { argumentFailure } from "../runtime/diagnostics/failure.js";
import { type Flags, readFlags } from "./flags.js";
import { formatOf, isTerminal } from "./format.js";
import { printLine } from "./print.js";
import { listOf, SETTING_FLAGS, settingFailure, settingsFrom, textOf } from "./settings.js";
import { printHelp } from "./show.js";

const DEFAULT_PORT = 8765;

const HTTP_FLAGS = {
  host: { takes: "value", description: "With --http: the address; any but loopback needs MTHDS_MCP_TOKEN" },
  port: { takes: "value", description: `With --http: default ${DEFAULT_PORT}; 0 picks a free one` },
  allow_host: { takes: "list", description: "With --http: a name by which clients reach it" },
  allow_origin: { takes: "list", description: "With --http: an Origin that may call it" },
} as const satisfies Flags;

const FLAGS: Flags = {
  http: { takes: "switch", description: "Serve Streamable HTTP at /mcp, and not stdio" },
  ...HTTP_FLAGS,
  brief: { takes: "switch", description: "Give short answers unless a call says otherwise" },
  ...SETTING_FLAGS,
};

export async function runServe(commandLine: readonly string[]): Promise<number> {
  const { values, words } = readFlags("serve", commandLine, FLAGS);
  if (values.help) return printHelp({ name: "serve", description: "Start the MCP server." }, "serve", FLAGS);
  // Only a failure to start has a format, but a wrong one is refused as any wrong flag is.
  formatOf(values);
  if (words.length > 0) throw argumentFailure(`serve does not take '${words[0]}'.`, "Name a folder with --root DIR.");
  const { observers: _, ...plain } = settingsFrom(values);
  const log = textOf(values.observe);
  const settings = { ...plain, brief: values.brief === true, observe: log === undefined ? undefined : resolve(log) };
  if (!values.http) {
    if (Object.keys(HTTP_FLAGS).some((name) => name in values))
      throw settingFailure("That flag is for serving HTTP.", "Add --http.");
    if (isTerminal(0)) printLine("Serving MCP on standard input. For the commands, run mthds-mcp --help.", "stderr");
    await (await import("../server/stdio.js")).serveStdio(settings);
    return 0;
  }
  const port = textOf(values.port) ?? String(DEFAULT_PORT);
  if (!/^\d{1,5}$/.test(port) || Number(port) > 65_535)
    throw settingFailure(`'${port}' is not a port.`, "Give a number up to 65535.");
  await (await import("../server/http.js")).serveHttp(settings, {
    host: textOf(values.host) ?? "127.0.0.1",
    port: Number(port),
    token: process.env.MTHDS_MCP_TOKEN || undefined,
    allowedHosts: listOf(values.allow_host),
    allowedOrigins: listOf(values.allow_origin),
  });
  return 0;
}
