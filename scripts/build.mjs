// Builds dist/: the command, and the library with its types. `--no-types` skips the slow half.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });

const common = { outdir: "dist", bundle: true, platform: "node", target: "node20", logLevel: "warning" };

await build({
  ...common,
  entryPoints: ["src/cli.ts", "src/index.ts"],
  chunkNames: "chunks/[name]-[hash]",
  splitting: true,
  format: "esm",
  packages: "external",
});
chmodSync("dist/cli.js", 0o755);

// What src/cli/program.ts loads.
const { metafile, outputFiles } = await build({
  ...common,
  entryPoints: { commands: "src/cli/main.ts", serve: "src/cli/serve.ts" },
  outExtension: { ".js": ".cjs" },
  format: "cjs",
  external: ["elkjs"],
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "programUrl" },
  minifyWhitespace: true,
  lineLimit: 500,
  metafile: true,
  write: false,
});
// ASCII loads in half the time and memory, and esbuild leaves regular expressions as they are.
const escaped = (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`;
for (const { path, text } of outputFiles) writeFileSync(path, text.replace(/[\x80-\uffff]/g, escaped));

const bundled = new Set(
  Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []),
);
const notices = [...bundled].sort().flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => /^licen[sc]e/i.test(name))
    .map((name) => `## ${folder.split("node_modules/").at(-1)}\n\n${readFileSync(`${folder}/${name}`, "utf8")}`),
);
writeFileSync("dist/THIRD-PARTY-LICENSES.md", notices.join("\n"));

function warmUp(commandLine, messages = []) {
  const input = messages.map((message, id) => `${JSON.stringify({ jsonrpc: "2.0", id, ...message })}\n`).join("");
  execFileSync(process.execPath, ["scripts/run-ts.mjs", "scripts/warm-up.ts", ...commandLine], {
    input,
    // The user's own settings must not fail the build, nor tie the bytecode to a V8 flag.
    env: { ...process.env, HOME: "dist", USERPROFILE: "dist", PIPELEXPATH: "", NODE_OPTIONS: "" },
  });
}

const client = { protocolVersion: "2025-06-18", capabilities: {}, clientInfo: { name: "build", version: "1" } };
warmUp(["dist/commands.cjs", "validate", "examples/lease", "--root", "examples"]);
warmUp(["dist/serve.cjs", "--root", "examples"], [{ method: "initialize", params: client }, { method: "tools/list" }]);

if (!process.argv.includes("--no-types")) {
  const flags = ["--declaration", "--emitDeclarationOnly", "--noCheck", "--outDir", "dist/types"];
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", ...flags], { stdio: "inherit" });
}
