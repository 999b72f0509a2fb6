import { once } from "node:events";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { build } from "esbuild";
import { execa } from "execa";
import { z } from "zod/v3";
import { zodToJsonSchema } from "zod-to-json-schema";
import type { Tool } from "../../src/tools/tool.js";
import { argumentFacts, resultFacts, type Schema } from "./schema-facts.js";
import type { Stage } from "./stage.js";
import { walkThrough } from "./walk-through.js";

const matches = (text: string, pattern: RegExp): string[] => [...text.matchAll(pattern)].map(([, found = ""]) => found);
const read = (...path: string[]): string => readFileSync(join(...path), "utf8");

/** From the checkout's own table, as a server lists only the top of each shape. */
async function toolFacts(checkout: string): Promise<string[]> {
  const outfile = resolve("node_modules/.cache/mthds-mcp", `tools-${process.pid}.mjs`);
  const entryPoints = [join(checkout, "src/tools/table.ts")];
  await build({ entryPoints, outfile, bundle: true, packages: "external", format: "esm", platform: "node" });
  const table: { loadTools(): Promise<Tool[]> } = await import(pathToFileURL(outfile).href);
  const tools = await table.loadTools().finally(() => rmSync(outfile));
  const schemaOf = (shape: z.ZodRawShape) => zodToJsonSchema(z.object(shape), { $refStrategy: "none" }) as Schema;
  return tools.flatMap(({ name, input, output }) => [
    ...argumentFacts(name, schemaOf(input)),
    ...resultFacts(name, schemaOf(output)),
  ]);
}

/** The page lists the catalogue. The types and codes of other failures are only literals in the source. */
function errorFacts(checkout: string): string[] {
  const page = read(checkout, "docs/errors.md");
  const names = readdirSync(join(checkout, "src"), { recursive: true, encoding: "utf8" });
  const sources = names.filter((name) => name.endsWith(".ts") && !name.startsWith("guide"));
  const source = sources.map((name) => read(checkout, "src", name)).join("\n");
  return [
    ...matches(page, /^\| (`\w+\.\w+` \| `\w+`)/gm).map((pair) => `error ${pair.replaceAll("`", "")}`),
    ...matches(page, /`(input\.\w+)`/g).map((code) => `failure code ${code}`),
    ...matches(source, /"((?:runtime|request|auth)\.\w+)"/g).map((code) => `failure code ${code}`),
    ...matches(page, /`([A-Z]\w+Error)`/g)
      .filter((type) => source.includes(`"${type}"`))
      .map((type) => `failure type ${type}`),
  ];
}

async function flagFacts({ command }: Stage): Promise<string[]> {
  const commands = matches((await command("--help")).text, /^ {2}([a-z]+) {2}/gm);
  const facts: string[] = [];
  for (const name of [...commands, "pkg index", "pkg search", "pkg inspect", "pkg graph"]) {
    const rows = matches((await command(`${name} --help`)).text, /^ {2}(-\S+(?: \S+)*)/gm);
    for (const row of rows) {
      const value = / VALUE(?:\.\.\.)?$/.exec(row)?.[0] ?? "";
      facts.push(...matches(row, /(-[\w-]+)/g).map((flag) => `flag ${name} ${flag}${value}`));
    }
  }
  return facts;
}

async function serverFacts({ cli, root, env }: Stage): Promise<string[]> {
  const options = { cwd: root, env, extendEnv: false, reject: false } as const;
  const server = execa(process.execPath, [cli, "serve", "--http", "--port", "0"], options);
  const client = new Client({ name: "offer", version: "1" });
  try {
    const [origin] = matches(String(await once(server.stderr, "data")), /(http:\/\/[\d.:]+)/g);
    await client.connect(new StreamableHTTPClientTransport(new URL("/mcp", origin)));
    const listed = (await client.listTools()).tools.map(({ name }) => `tool ${name}`);
    const resources = (await client.listResources()).resources.map(({ uri }) => `resource ${uri}`);
    const prompts = (await client.listPrompts()).prompts.flatMap(({ name, arguments: taken = [] }) =>
      taken.map((argument) => `prompt ${name}, with ${argument.name}`),
    );
    return [...listed, ...resources, ...prompts].map((fact) => `route /mcp lists ${fact}`);
  } finally {
    await client.close();
    server.kill();
  }
}

async function exportFacts(checkout: string): Promise<string[]> {
  const library: object = await import(pathToFileURL(resolve(checkout, "dist/index.js")).href);
  const { bin, exports }: { bin: object; exports: object } = JSON.parse(read(checkout, "package.json"));
  return [
    ...Object.entries(library).map(([name, value]) => `export ${name} is a ${typeof value}`),
    ...Object.keys(exports).map((path) => `package entry ${path}`),
    ...Object.keys(bin).map((name) => `package command ${name}`),
  ];
}

/** What a built checkout offers to programs, one fact a line. A later version may add facts, and may drop none. */
export async function offerOf(checkout: string, stage: Stage): Promise<string[]> {
  const facts = [
    ...(await toolFacts(checkout)),
    ...errorFacts(checkout),
    ...(await flagFacts(stage)),
    ...(await serverFacts(stage)),
    ...(await exportFacts(checkout)),
    ...(await walkThrough(stage)),
  ];
  return [...new Set(facts)].sort();
}
