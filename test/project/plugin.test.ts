import { cpSync, existsSync, readFileSync, realpathSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { getMcpConfigForManifest } from "@anthropic-ai/mcpb";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { execa } from "execa";
import { expect, it, onTestFinished } from "vitest";
import { TOOL_NAMES } from "../../src/tools/table.js";
import { PRODUCT } from "../../src/version.js";
import { bundle, llm, operator, prompting, pythonFunction, TEXT, template } from "../support/methods.js";
import { folder, project } from "../support/project.js";

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
const FILES = {
  "m/b.mthds": bundle({ a: llm() }, {}, { main_pipe: "a" }),
  "bad.mthds": bundle({ a: prompting({}, "Hi $who") }),
  // These need the libraries that are loaded from node_modules, on use.
  "slip.mthds": bundle({ a: prompting({ ticket: "Text" }, "Read $tiket") }),
  "page.mthds": bundle({ a: template(TEXT, { category: "html", template: "{{ t.text | markdown }}" }) }),
  "python/b.mthds": bundle({ a: operator("PipeFunc", {}, "Text", { function_name: "funcs.shout" }) }),
  "python/funcs.py": pythonFunction(),
};

async function expectToServe(server) {
  const client = new Client({ name: "test", version: "1" });
  await client.connect(new StdioClientTransport(server));
  onTestFinished(() => client.close());
  expect((await client.listTools()).tools.map(({ name }) => name)).toEqual(TOOL_NAMES);
  const { structuredContent } = await client.callTool({ name: "graph", arguments: { path: "m", format: "html" } });
  expect(readFileSync(structuredContent.graph_files.graph_html, "utf8")).toContain("<title>d.a</title>");
  for (const path of ["slip.mthds", "page.mthds", "python"]) {
    const { structuredContent: fixed } = await client.callTool({ name: "fix", arguments: { path, preview: true } });
    expect(fixed, path).toMatchObject({ validation: { is_valid: true } });
  }
}

it("the plugin's server and hook, started at once in a checkout with no dist/, build it and work", async () => {
  const checkout = join(folder(), "a plugin");
  for (const name of ["package.json", "tsconfig.json", "src", "scripts", "examples"])
    cpSync(name, join(checkout, name), { recursive: true });
  symlinkSync(realpathSync("node_modules"), join(checkout, "node_modules"));
  const { root, env } = project(FILES);
  const { version, mcpServers } = readJson(".claude-plugin/plugin.json");
  const args = mcpServers.mthds.args.map((word) => word.replace(/\$\{CLAUDE_PLUGIN_ROOT\}/, checkout));
  const hook = execa(readJson("hooks/hooks.json").hooks.PostToolUse[0].hooks[0].command, {
    shell: true,
    cwd: root,
    env: { ...env, CLAUDE_PLUGIN_ROOT: checkout },
    input: JSON.stringify({ tool_input: { file_path: join(root, "bad.mthds") } }),
    reject: false,
  });
  await expectToServe({ command: mcpServers.mthds.command, args, cwd: root, env });
  expect(await hook).toMatchObject({ exitCode: 2, stderr: expect.stringContaining("reads 'who'") });
  expect([version, existsSync(join(checkout, ".building"))]).toEqual([PRODUCT.version, false]);
});

it("the plugin says what to do when it cannot be built", async () => {
  const checkout = folder({ "scripts/plugin.mjs": readFileSync("scripts/plugin.mjs") });
  const { exitCode, stdout, stderr } = await execa("node", [join(checkout, "scripts/plugin.mjs")], { reject: false });
  expect([exitCode, stdout, stderr]).toEqual([1, "", expect.stringContaining(`Run npm ci in ${checkout}`)]);
});

it("the bundle for Claude Desktop is valid, and serves the folder that the user chooses", async () => {
  const [packed, extensionPath] = [join(folder(), "server.mcpb"), folder()];
  const run = execa({ preferLocal: true });
  await run`node scripts/run-ts.mjs scripts/pack-mcpb.ts ${packed}`;
  await run`mcpb unpack ${packed} ${extensionPath}`;
  await run`mcpb validate ${extensionPath}`;
  const { root, env, home } = project(FILES);
  const manifest = readJson(join(extensionPath, "manifest.json"));
  const settings = { manifest, extensionPath, systemDirs: {}, userConfig: { root }, pathSeparator: "/" };
  await expectToServe({ ...(await getMcpConfigForManifest(settings)), cwd: home, env });
});
