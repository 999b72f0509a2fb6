// Runs the built program once, and keeps the bytecode of each part that has none yet: [COMMAND LINE]
// With no command line it loads every part.
import { readdirSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { cacheOf, ProgramLoader } from "../src/cli/program.js";

const loader = new ProgramLoader(resolve("dist/cli.js"));
process.on("exit", () => {
  for (const [path, part] of loader.parts) if (!part.hasBytecode) writeFileSync(`${path}.cache`, cacheOf(part));
});

const commandLine = process.argv.slice(2);
if (commandLine.length > 0) {
  process.exitCode = await loader.load<typeof import("../src/cli/main.js")>("commands.cjs").main(commandLine);
} else {
  for (const name of readdirSync("dist", { recursive: true, encoding: "utf8" }))
    if (name.endsWith(".cjs")) loader.load(name);
}
