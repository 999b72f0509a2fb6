#!/usr/bin/env node
import { ProgramLoader } from "./cli/program.js";

const { main } = new ProgramLoader(import.meta.filename).load<typeof import("./cli/main.js")>("commands.cjs");
void main(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
