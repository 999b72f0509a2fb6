// Packs the built server for Claude Desktop: npm run pack:mcpb [-- FILE]
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { execa } from "execa";
import { runMain, userPath } from "../bench/support/command.js";
import { scratchFolder, writeFiles } from "../bench/support/folders.js";
import { loadTools } from "../src/tools/table.js";

interface Package {
  readonly name: string;
  readonly version: string;
  readonly description: string;
  readonly license: string;
  readonly engines: { readonly node: string };
  readonly dependencies?: Readonly<Record<string, string>>;
}

const packageIn = (folder: string): Package => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
const dependenciesIn = (folder: string): string[] => Object.keys(packageIn(folder).dependencies ?? {});

/** The libraries that the build leaves out of its programs, with those that they need. */
function unbundledLibraries(): Set<string> {
  const programs = readdirSync("dist", { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".cjs"))
    .map((name) => readFileSync(join("dist", name), "latin1"));
  const isRequired = (name: string): boolean =>
    programs.some((text) => new RegExp(`(?:require|resolve|\\(programUrl\\))\\(["\`]${name}["\`/]`).test(text));
  const libraries = new Set(dependenciesIn(".").filter(isRequired));
  for (const name of libraries) for (const needed of dependenciesIn(join("node_modules", name))) libraries.add(needed);
  return libraries;
}

async function manifestOf({ name, version, description, license, engines }: Package): Promise<object> {
  return {
    manifest_version: "0.3",
    name,
    display_name: "MTHDS",
    version,
    description,
    author: { name: "The mthds-mcp maintainers" },
    license,
    server: {
      type: "node",
      entry_point: "dist/cli.js",
      mcp_config: { command: "node", args: [`\${__dirname}/dist/cli.js`, "serve", "--root", `\${user_config.root}`] },
    },
    user_config: {
      root: {
        type: "directory",
        title: "Project folder",
        description: "The folder that holds your methods. The server works inside it.",
        required: true,
      },
    },
    tools: (await loadTools()).map((tool) => ({ name: tool.name, description: tool.description })),
    prompts_generated: true,
    compatibility: { runtimes: { node: engines.node } },
  };
}

await runMain(async () => {
  const own = packageIn(".");
  const [, , given] = process.argv;
  const output = given === undefined ? resolve(`${own.name}.mcpb`) : userPath(given);
  const stage = scratchFolder();
  const libraries = [...unbundledLibraries()].map((name) => join("node_modules", name));
  const filter = (path: string): boolean => path !== join("dist", "types");
  for (const path of ["dist", "LICENSE", ...libraries])
    cpSync(path, join(stage, path), { recursive: true, dereference: true, filter });
  writeFiles(stage, {
    "manifest.json": JSON.stringify(await manifestOf(own), null, 2),
    "package.json": JSON.stringify({ name: own.name, version: own.version, type: "module" }),
  });
  // It validates the manifest first.
  await execa("mcpb", ["pack", stage, output], { preferLocal: true });
  console.log(`Packed ${output}. Open it with Claude Desktop, and choose your project's folder.`);
  return true;
});
