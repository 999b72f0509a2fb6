// Builds dist/: the command, and the library with its types. `--no-types` skips the slow half.
import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";
import { rolldown } from "rolldown";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });

const common = { bundle: true, platform: "node", target: "node20", logLevel: "warning" };
const modules = { ...common, format: "esm", packages: "external" };
const setType = (folder, type) => writeFileSync(`${folder}/package.json`, `${JSON.stringify({ type })}\n`);

// The command is CommonJS, as Node's loader of ES modules would add a tenth to its time.
await build({
  ...common,
  entryPoints: { cli: "src/cli.ts", thread: "src/cli/thread-start.ts", spinner: "src/cli/text/spinner-thread.ts" },
  outdir: "dist",
  define: { "import.meta.filename": "__filename" },
});
setType("dist", "commonjs");
chmodSync("dist/cli.js", 0o755);

/** The text of a module that has the same exports as this one, all of which must be JSON, and does no work. */
async function valuesOf(entry) {
  const outfile = resolve("dist", `${basename(entry)}.mjs`);
  await build({ ...modules, entryPoints: [entry], outfile });
  const values = Object.entries(await import(pathToFileURL(outfile).href));
  rmSync(outfile);
  return values.map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`).join("\n");
}

const worked = new Map();
for (const entry of ["src/runtime/graph/page-assets.ts", "src/tools/listed.ts"])
  worked.set(resolve(entry), await valuesOf(entry));
/** For each bundler, a plugin that puts those in place of their modules. */
const precomputed = {
  rolldown: { name: "precomputed", load: (id) => worked.get(resolve(id)) },
  esbuild: {
    name: "precomputed",
    setup: ({ onLoad }) =>
      onLoad({ filter: /\.ts$/ }, ({ path }) => (worked.has(path) ? { contents: worked.get(path) } : null)),
  },
};

const library = {
  entryPoints: ["src/index.ts"],
  outdir: "dist/library",
  splitting: true,
  metafile: true,
  plugins: [precomputed.esbuild],
};
const { outputs } = (await build({ ...modules, ...library, chunkNames: "chunks/[name]-[hash]" })).metafile;
setType("dist/library", "module");
// For programs that import the library by this path. Node finds the names by reading the assignments.
const assignments = outputs["dist/library/index.js"].exports.map((name) => `exports.${name} = library.${name};\n`);
writeFileSync("dist/index.js", `const library = require("./library/index.js");\n${assignments.join("")}`);

/** What the two starts that matter load. Each file costs time, so all that these import is kept together. */
const STARTS = {
  validate: ["src/cli/validate-command.ts", "src/tools/validate.ts"],
  serve: ["src/cli/serve.ts", "src/server/stdio.ts"],
};
const startOf = new Map();
const starts = {
  name: "starts",
  buildEnd() {
    for (const [name, entries] of Object.entries(STARTS)) {
      const reached = new Set(["src/cli/main.ts", ...entries].map((entry) => resolve(entry)));
      for (const id of reached) for (const next of this.getModuleInfo(id)?.importedIds ?? []) reached.add(next);
      for (const id of reached) startOf.set(id, startOf.has(id) ? "start" : `start-${name}`);
    }
    startOf.delete(resolve("src/cli/main.ts"));
  },
};

// What src/cli/program.ts loads. Each `await import()` starts a part of its own, which esbuild cannot do for CommonJS.
const program = await rolldown({
  input: { commands: "src/cli/main.ts", calls: "src/server/threads/worker.ts" },
  platform: "node",
  checks: { ineffectiveDynamicImport: false, pluginTimings: false },
  transform: { target: "node20", define: { "import.meta.url": "programUrl" } },
  plugins: [precomputed.rolldown, starts],
  preserveEntrySignatures: "allow-extension",
});
const { output: parts } = await program.generate({
  format: "cjs",
  entryFileNames: "[name].cjs",
  // A server that outlives its build must not load a part of the next.
  chunkFileNames: "parts/[name]-[hash].cjs",
  codeSplitting: {
    groups: [{ debugName: "starts", name: (id) => startOf.get(id), includeDependenciesRecursively: false }],
  },
  dynamicImportInCjs: false,
  strict: true,
  comments: false,
  minify: { compress: false, mangle: false, codegen: { removeWhitespace: true } },
});
// ASCII loads in half the time and memory.
const escaped = (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`;
mkdirSync("dist/parts");
for (const { fileName, code } of parts) writeFileSync(`dist/${fileName}`, code.replace(/[\x80-\uffff]/g, escaped));

const bundled = new Set(
  parts
    .flatMap(({ moduleIds }) => moduleIds)
    .flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path.replaceAll("\\", "/")) ?? []),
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
// A part keeps the bytecode of the first of these that loads it.
warmUp(["validate", "examples/lease", "--root", "examples"]);
warmUp(["serve", "--root", "examples"], [{ method: "initialize", params: client }, { method: "tools/list" }]);
warmUp(["run", "examples/lease", "--mock-inputs", "--root", "examples"]);
warmUp([]);

if (!process.argv.includes("--no-types")) {
  const flags = ["--declaration", "--emitDeclarationOnly", "--noCheck", "--outDir", "dist/types"];
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", ...flags], { stdio: "inherit" });
  setType("dist/types", "module");
}
