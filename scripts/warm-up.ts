// Runs a built program once and keeps the bytecode that it used: PROGRAM [ARGUMENTS]
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { loadProgram } from "../src/cli/program.js";

const [path = "", ...commandLine] = process.argv.slice(2);
const { main, script } = loadProgram(pathToFileURL(path));
process.on("exit", () => writeFileSync(`${path}.cache`, script.createCachedData()));
process.exitCode = await main(commandLine, () => Promise.reject(new Error("Warm up the server by its own program.")));
